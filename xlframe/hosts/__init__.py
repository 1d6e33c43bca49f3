"""The Excel add-in and the LibreOffice extension, both generated from the function registry."""
