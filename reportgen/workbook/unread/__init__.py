"""The account of every filled cell. While a number that might matter is unread, no requirement is met."""
