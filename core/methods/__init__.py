"""The methods: which terms each has, which layers, and what is derived from them."""
