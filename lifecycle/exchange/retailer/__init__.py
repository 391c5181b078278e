"""The retailer's own lists: contracts, events and market figures."""
