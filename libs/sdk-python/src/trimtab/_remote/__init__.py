"""Talks to the server: events go out through a buffer, and feedback comes back."""
