"""The methods, and what runs them and stores their results. Internal."""
