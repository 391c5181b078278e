"""Rule packs: a retailer's terms as typed, dated data, each value with its source."""
