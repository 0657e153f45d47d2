"""Most claims are about cases that they fix themselves, so no parameter bears on them.

Their evidence is the kernel, matrix or counting function that the statement is about.
"""

from functools import partial

from nearcap.book.claims import Claim

fixed = partial(Claim, uses=())
