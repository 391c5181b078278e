"""Work on all of a pack's contracts at once: pricing and publishing a draft, and closing down."""
