# Anchors of earlier releases, by page, and where each leads now: to an anchor of the same page, or
# to an address from the book's root. A final * stands for the rest of a name. A chapter may also
# list its own under `anchors` in its paper.yaml.
docs/adding-a-paper.html:
  cell-tags: the-notebook
  parameters: parameters-and-the-front-page
  parameters-and-plan: parameters-and-the-front-page
  the-chapter: the-notebook
docs/architecture.html:
  profiles: docs/rerunning.html#options
  the-package: the-library
docs/own-code.html:
  file-formats: docs/files.html
  overlaying-curves: docs/files.html#curves
  the-codes: docs/codes.html
docs/record.html:
  format-1: format-2
docs/rerunning.html:
  outside-a-checkout: docs/installing.html#outside-a-checkout
  the-standings: the-comparison
docs/speed.html:
  the-chapters-own-decoders: other-benchmarks
index.html:
  a-sparse-random-code-close-to-the-limit: paper-sc-ldgm
  capacity-at-a-bounded-cost-for-each-bit: paper-ara
  how-good-are-the-codes: pages/beyond.html
  one-polar-code-for-several-channels: paper-universal-polar
  polar-codes-with-light-columns: paper-polar-ldgm
  take-it-further: where-to-go-next
  the-five-codes: paper-sc-ldgm
  very-low-rates-near-the-ultimate-limit: paper-dumer
  what-holds: pages/what-holds.html
notebooks/ara.html:
  claim-interval-proof: claim-convex-self-matched
  claim-lead-exact: the-lead-at-exactly-equal-rates
  claim-lead-throughout: the-lead-at-exactly-equal-rates
notebooks/dumer.html:
  claim-flip-probability: claim-recursion
  claim-gap-100: claim-kappa-100
  claim-gap-1000: claim-kappa-1000
  claim-gap-10000: claim-kappa-10000
  claim-gap-25000: claim-kappa-25000
  claim-high-snr-ber: claim-high-snr-flips
  claim-length: fig02
  claim-llr-moments-7: claim-llr-moments-17
  claim-p18-0db: claim-table1
  claim-p18-1db: claim-table1
  claim-p18-2db: claim-table1
  claim-p30-0db: claim-table1
  claim-p30-1db: claim-table1
  claim-rate-100: claim-kappa-100
  claim-rate-1000: claim-kappa-1000
  claim-rate-10000: claim-kappa-10000
  claim-rate-25000: claim-kappa-25000
  extra_lists: extra_rivals
  how-tight-is-21: figure-2-as-ratios-and-a-repair-for-flips
notebooks/polar_ldgm.html:
  claim-adrs-weights: claim-adrs-submatrix
  claim-example-counts: claim-examples
  claim-example-pieces: claim-examples
  claim-fig01-loss: fig01
  claim-fig03-complexity: fig03
  claim-fig04-complexity: fig04
  claim-fig10-matrix: claim-examples
  claim-proposition15: construction-a-many-short-codewords-as-one
  claim-remark5-lemma20: claim-remark5
  claim-weight-adrs: claim-lambda-dagger
  claim-weight-drs: claim-lambda-star
  extra_limits: extra_three_channels
  from-n-to-log-n-a-missing-condition-in-theorem-22: from-n-to-log-n-theorems-22-and-26-need-more-copies
  is-the-augmentation-needed: drs-needs-no-augmentation
  what-a-cap-costs-in-practice: what-splitting-costs-on-three-channels
notebooks/sc_ldgm.html:
  claim-bhattacharyya: claim-upper-bound
  claim-chain-beats-block: claim-chain-memory
  claim-gap-1: claim-gap
  claim-gap-2: claim-gap
  claim-gap-3: claim-gap
  claim-row-weights: coupling-blocks-into-a-chain
  how-good-is-it-and-can-it-be-bettered: comparison-at-equal-delay
notebooks/universal_polar.html:
  can-the-schemes-win: where-pairing-does-pay
  claim-enough-carriers: when-there-are-too-few-carriers
  claim-euler: the-staircase-s-reed-solomon-code-and-its-errors
  claim-fair-symbols: the-staircase-s-reed-solomon-code-and-its-errors
  claim-lemma2-1: the-paper-s-tools
  claim-lemma2-2: the-paper-s-tools
  claim-lemma2-4: the-paper-s-tools
  claim-lemma4-1: claim-lemma4
  claim-lemma4-2: claim-lemma4
  claim-paired-message: section-iv-pairing-blocks
  claim-remark1-count: claim-remark1
  claim-remark1-gap: claim-remark1
  claim-staircase-rate: section-v-the-staircase
  from-what-length-does-each-scheme-pay: rates-at-other-lengths
  polarization-with-a-biased-input: polarization-with-a-non-uniform-input
  what-it-is-all-worth: how-good-is-it-and-can-it-be-improved
  where-shaping-matters: where-ones-must-be-rare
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
