"""The tabs of the two studies. Only `tabs` and what it imports are loaded at launch."""
