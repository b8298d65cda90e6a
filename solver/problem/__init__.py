"""What a user asks for and gets back: the documents, and the readers for their fields."""
