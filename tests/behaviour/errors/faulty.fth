1 2 nonsense
