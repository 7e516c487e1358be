"""Long checks that railwatt always has a dispatch. The command is ./dev stress."""
