# Anchors of earlier releases, by page, and where each leads now: to an anchor of the same page, or
# to an address from the book's root. A final * stands for the rest of a name. A chapter may also
# list its own under `anchors` in its paper.yaml.
index.html:
  a-sparse-random-code-close-to-the-limit: paper-sc-ldgm
  capacity-at-a-bounded-cost-for-each-bit: paper-ara
  polar-codes-with-light-columns: paper-polar-ldgm
  very-low-rates-near-the-ultimate-limit: paper-dumer
  one-polar-code-for-several-channels: paper-universal-polar
  the-five-codes: paper-sc-ldgm
  how-good-are-the-codes: pages/beyond.html
  take-it-further: where-to-go-next
  what-holds: pages/what-holds.html
pages/api.html:
  module-nearcap.book: module-nearcap_book
  module-nearcap.papers.*: module-nearcap_papers.*
  nearcap.book.*: nearcap_book.*
  nearcap.papers.*: nearcap_papers.*
pages/glossary.html:
  standings: comparison
pages/primer.html:
  standings: comparisons
pages/what-holds.html:
  errata: errata-and-slips
  slips: errata-and-slips
