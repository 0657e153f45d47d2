"""Our additions to the SC-LDGM chapter, which are not in the paper."""
