"""The built-in world: its towns, its climate and its weather stations. Nothing here uses the network."""
