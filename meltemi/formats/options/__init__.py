"""The keys that settle what a file leaves open. They load without the readers."""
