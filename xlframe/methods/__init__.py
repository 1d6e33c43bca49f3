"""The methods of analysis. Each returns its result and its working as data."""
