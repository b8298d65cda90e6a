"""What is kept in Redis, and every way in which it changes."""
