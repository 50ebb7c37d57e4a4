"""The widgets that views and screens are made of. They are given state to draw, and post messages."""
