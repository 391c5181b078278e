"""The retailer's own lists, in and out: contracts, bills, events, market figures and an old system's."""
