"""The second opinion on an answer, and the doubts about the input that gave it."""
