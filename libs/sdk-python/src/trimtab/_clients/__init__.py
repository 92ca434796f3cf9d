"""Watches the `openai` and `anthropic` clients, by the JSON that they send and receive."""
