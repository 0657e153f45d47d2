# The words of the ARA chapter's claims, which the modules in claims/ judge.

complexity-formula:
  where: (26)
  says: >-
    The paper says that a graph of rate $R$ has $3 + L'(1) + 2(1 - R)/R$ edges per message bit,
    where $L'(1)$ is the mean number of copies of a punctured bit.
  printed: (26)
  found: >-
    That makes << formula | f(".0f") >> edges for Fig. 2. We count << edges >>, and the end of each
    accumulator lacks one.
  matters: Every cost in the paper comes from this count.

self-matched:
  where: (44)
  says: The paper says that the function $(1 - b)x / (1 - bx)$ is matched to itself.
  printed: $\mathcal T f = f$
  found: >-
    We compute its match numerically, and <% if holds %>get the function back.<% else %>get another
    function.<% endif %>
  matters: The paper's best codes are built on this function.

lemma-1:
  where: Lemma 1
  says: The paper says that an ensemble that satisfies (13) has a rate equal to the capacity.
  printed: $R = 1 - p$
  found: &both-sides >-
    We test << count >> ensembles. <% if holds %>Each satisfies (13) at the rate of
    capacity.<% else %>Not all satisfy (13) at the rate of capacity.<% endif %>
  matters: The lemma turns the design of a code into the solving of one equation.

symmetry:
  where: Section III
  says: >-
    The paper says that swapping bits with checks gives an ensemble that achieves capacity at
    $1 - p$.
  printed: ARA to ARA, NSIRA to ALDPC
  found: *both-sides
  matters: By this symmetry each design gives a second one for free.

puncturing:
  where: Section IV-D
  says: >-
    The paper says that random puncturing keeps an ensemble at capacity, at a lower erasure
    probability.
  printed: $p_\text{eff} = 1 - \alpha(1 - p)$
  found: *both-sides
  matters: Puncturing lets one code serve many rates.

truncation:
  where: Section IV-B
  says: >-
    The paper says that a truncated ensemble still decodes at its design erasure
    probability.
  printed: no fixed point
  found: >-
    We truncate << count >> ensembles at $M = 40$. <% if holds %>In all of them $f(x)$ stays below
    $x$.<% else %>In some of them $f(x)$ rises above $x$.<% endif %>
  matters: A real code cannot have unbounded degrees.

graph-reduction:
  where: (8), (13)
  says: The paper says that message passing and graph reduction have the same fixed points.
  printed: equivalent
  found: >-
    At $p$ = << rates | listed >> the six messages stop at $x$ =
    << stalls | map("f", ".4f") | listed >>. <% if holds %>Each is a fixed point of
    $f$.<% else %>Not all are fixed points of $f$.<% endif %>
  matters: The theory of LDPC codes serves for ARA codes only if the two views agree.

stability:
  where: (14), (15)
  says: The paper says that the left sides of (14) and (15) are the slopes of $f$ at 0 and 1.
  printed: two formulas
  found: >-
    On an irregular ensemble they give << formulas[0] | f(".4f") >> and
    << formulas[1] | f(".4f") >>, and we measure slopes of << slopes[0] | f(".4f") >> and
    << slopes[1] | f(".4f") >>.
  matters: The slopes decide whether decoding can finish, and whether it can start.

asymmetric-puncturing:
  where: Section IV-D
  says: The paper says that sending fewer systematic bits leads smoothly from ARA to NSIRA.
  printed: a smooth transition
  found: >-
    With fractions of << shares | listed >> sent, the thresholds are
    << thresholds | map("f", ".3f") | listed >>. NSIRA's is << end | f(".3f") >>.
  matters: The two families are then the end points of a single one.

self-dual:
  where: Section III-D
  says: >-
    The paper says that a symmetric matrix of connections can make an ARA code self-dual, which
    means that its codewords are also its parity checks.
  printed: self-dual
  found: >-
    Of the << count >> such codes with $k = << k >>$, << mirrored >> are their own dual read
    backwards, and << strict >> are so as they stand.
  matters: A quantum code, which the paper has in mind, needs the stricter kind.
  how: We number the checks from the far end, and allow the reversal.

valid-region:
  where: (48)
  says: The paper says that the degrees are valid, with no negative coefficient, exactly in (48).
  printed: (48)
  found: >-
    At << b | length >> values of $b$, the signs of 300 coefficients give <% if holds %>the same
    region.<% else %>another region.<% endif %>
  matters: A negative fraction of nodes describes no graph.

least-b:
  where: Theorem 1
  says: The paper says that the least valid $b$ is 0.9304, at $p = 1/2$.
  printed: 0.9304
  found: We get << half.b | f(".6f") >>.
  matters: The least $b$ gives the fewest edges.

least-complexity:
  where: Fig. 5
  says: The paper says that the complexity grows with $b$, and is least at $p = 1/2$.
  printed: $p = 1/2$
  found: >-
    We get << by_b[0] | f(".2f") >> there, at least << others.min() | f(".2f") >> at the other $p$,
    and << by_b[-1] | f(".2f") >> at $b = 0.999$.
  matters: The minimum marks the rate at which these codes are cheapest.

complexity-text:
  where: Section VI-A.1
  says: The paper says in one place that the complexity at $p = 0.5$ is 6.59.
  printed: 6.59
  found: We get << half.complexity | f(".4f") >>. The sentence before it and Fig. 7 both have 8.59.
  matters: The number is the cost of the paper's best code.
  kind: misprint

terms-ara:
  where: Section VI-A.1
  says: The paper says that at $p = 0.5$ the degrees up to 29 cover 95% of the edges.
  printed: 29
  found: We need those up to << middle >>.
  matters: A short code has room only for small degrees.

terms-symmetric:
  where: Fig. 6
  says: >-
    The paper says that the degree that covers 95% of the edges is least at $p = 1/2$, and symmetric
    about it.
  printed: symmetric
  found: >-
    We get << needed[0] >> and << needed[-1] >> at the ends, and at least << needed.min() >>
    between.
  matters: The rates at which this degree is small are those that suit a short code.

terms-nsira:
  where: Section VI-A.1
  says: >-
    The paper says that an earlier NSIRA ensemble, with checks of degree 3, needs degrees beyond 300
    to cover 95% of its edges.
  printed: more than 300
  found: We need those up to << baseline >>.
  matters: The self-matched ensemble is meant to improve on this one.

caption:
  id: caption-<< figure >>
  where: Fig. << figure >>
  says: >-
    The paper says that at $p = << exact.p >>$, $b$ is << b >> and the complexity is << edges >>.
  printed: << b >> and << edges >>
  found: >-
    We get $b = << exact.b | f(".6f") >>$. The complexity is << rounded.complexity | f(".4f") >>
    with $b$ rounded as printed, and << exact.complexity | f(".4f") >> without.
  matters: These numbers tell whether we draw the paper's own ensemble.

failing-family:
  where: Section VI-A.2
  says: >-
    The paper says that for $\alpha$ from 0.38 to 0.5 the family (54) gives a valid $L$ from $p = 0.85$
    on, and no ARA ensemble.
  printed: $p$ from 0.85
  found: >-
    Depending on $\alpha$, our $L$ turns valid at << tried.min() | f(".3f") >> to
    << tried.max() | f(".3f") >>.
  matters: The example asks whether being self-matched is enough.

appendix-b:
  where: (B.3), (B.11)
  says: The paper says that the recursion of its Appendix B gives the self-matched coefficients.
  printed: an algorithm
  found: >-
    Up to degree << depth >>, long division gives <% if holds %>the same numbers.<% else %>other
    numbers.<% endif %>
  matters: A reader who follows the paper computes the degrees this way.

asymptotic-match:
  where: Fig. 9
  says: The paper says that its asymptotic forms match well at moderate to large degrees.
  printed: a good match
  found: >-
    From degree << degrees[0] >> to << degrees[-1] >> the four are off by at most
    << worst | f(".0%") >>.<% if good %> All are close from << good[0] >> to << good[-1] >>.<% endif %>
  matters: The forms can replace the exact values only where they match.
  kind: wording
  after_data: true

asymptotic-best:
  where: Section VI-A.1
  says: The paper says that the asymptotic forms match best at $p = 0.5$.
  printed: $p = 0.5$
  found: >-
    The largest error is << worst | f(".0%") >> there, and << others.min() | f(".0%") >> or more at
    $p$ = 0.4, 0.45, 0.55 and 0.6.
  matters: Elsewhere the formulas would need more caution.

asymptotic-form:
  where: (B.17), (B.18)
  says: The paper says that its asymptotic formula tends to the exact coefficients.
  printed: a ratio of 1
  found: >-
    At $p = 0.5$ and degree << k >> it gives << printed | f(".3f") >> of the exact value,
    and with the factors of $d$ it gives << corrected | f(".3f") >>.
  matters: &estimates-only Estimates of the tail depend on this, but no code does.
  kind: error
  erratum:
    title: The asymptotic degrees lack factors of $d$
    corrected: >-
      With $u = d/(1 + d\ln k)$, (B.17) should be $h_k \approx -u\,[1 - 2\gamma u + (3\gamma^2 -
      \pi^2/2)u^2] / [k(1-c)(1 + d\ln k)]$, and (B.18) likewise. Here $h_k = -(1-p)L_k/b^k$.
    demonstration: >-
      At $p = 0.5$ and $k = << k >>$ the printed form gives << printed | f(".3f") >> of the
      exact $L_k$, and the corrected one << corrected | f(".3f") >>.
    survives: The orders in (52), Theorem 1 and every code stand.

asymptotic-edges:
  where: (B.12)
  says: The paper says that the factor from $L_k$ to $\lambda_k$ is $(1 - b)k/(bp)^2$.
  printed: (B.12)
  found: >-
    By definition it is $k/L'(1)$. At $p = 0.5$ the paper's is << excess | f(".3f") >> times that.
  matters: *estimates-only
  kind: error
  erratum:
    title: The step from node to edge degrees lacks a factor
    corrected: >-
      In (B.12), $\lambda_k$ needs a further factor $(1-p)/\alpha(p, b)$, and $\rho_k$ a factor
      $p/\alpha(1-p, b)$. Here $\alpha(p, b)$ is our $c$.
    demonstration: >-
      At $p = 0.5$, the printed factor turns the exact $L_k$ into $\lambda_k$ that sum to
      << excess | f(".3f") >>, and not to 1.
    survives: The exact (B.6) and (B.7), the orders in (52), Theorem 1 and every code stand.

asymptotic-rho:
  where: Appendix B.3
  says: >-
    The paper gives the asymptotic $\rho_k$ a factor $b^k$, and the asymptotic $\lambda_k$ a factor
    $b^{k-2}$.
  printed: $b^k$
  found: >-
    At $p = 0.5$ the two must be equal, and their ratio is << ratio | f(".3f") >>.
  matters: *estimates-only
  kind: misprint

c-star:
  where: (B.15)
  says: The paper says that the coefficient of degree 6 turns negative at $c^* = 0.5766$.
  printed: 0.5766
  found: We get << root | f(".6f") >>.
  matters: This constant bounds the valid region.

poles:
  where: Appendix B.3
  says: The paper says that the poles of the series lie at least 2.074 from the origin.
  printed: 2.074
  found: We get << pole | f(".5f") >>, at $c^*$.
  matters: A pole nearer than 1 would change the tail.

g-6:
  where: Appendix C.3.3
  says: The paper gives the coefficient of degree 6 as $(12 - 26c + 9c^2)/70$.
  printed: 70
  found: We get the denominator << denominator | f(".0f") >>.
  matters: Only the sign is used, so $c^*$ does not depend on it.
  kind: misprint

convex-self-matched:
  where: Appendix C.3.3
  says: >-
    The paper says that the self-matched ensemble passes the convexity test for
    $c$ from 0 to 0.6.
  printed: $c$ from 0 to 0.6
  found: &least-curvature The least $h''$ that we find is << least | f(".5f") >>.
  matters: &every-degree Passing rules out negative coefficients at every degree.
  how: &angles We try 1000 angles, which is a check and not a proof.

convex-bit-regular:
  where: Appendix C.3.2
  says: >-
    The paper says that the bit-regular ARA ensemble passes the convexity test for
    $p$ up to 0.26.
  printed: $p$ up to 0.26
  found: *least-curvature
  matters: *every-degree
  how: *angles

convex-nsira:
  where: Appendix C.3.1
  says: >-
    The paper says that the check-regular NSIRA ensemble passes the convexity test for
    every $p$ below 1.
  printed: every $p$ below 1
  found: *least-curvature
  matters: *every-degree
  how: *angles

table-earlier:
  where: Table I
  says: >-
    The paper says that the gap of the three earlier ensembles falls like $1/M$, at a cost that
    grows without limit.
  printed: $1/M$ and $\log(1/\varepsilon)$
  found: >-
    We fit the powers << exponents | list | map("f", ".2f") | listed >>. Dividing the gap by $e$ costs
    << growth | list | map("f", ".2f") | listed >> more edges per bit.
  matters: A growing cost is the problem that the paper sets out to solve.

table-complexity:
  where: Table I
  says: The paper gives a finite complexity for each of the other nine ensembles.
  printed: nine formulas
  found: >-
    Our count of the edges <% if holds %>confirms all nine.<% else %>does not confirm all
    nine.<% endif %>
  matters: A bounded cost is the paper's main result.

table-ranges:
  where: Table I
  says: The paper gives a range of $p$ in which each of the nine is valid.
  printed: nine ranges
  found: >-
    Where it prints 1/13, 12/13 and 0.616, a search finds << ends['NSIRA BR-3'][1] | f(".5f") >>,
    << ends['ALDPC CR-3'][0] | f(".5f") >> and << ends['ARA CR-3'][0] | f(".5f") >>.
  matters: The ranges tell which channels each ensemble can serve.

range-text:
  where: Section V-B
  says: The paper's text says that bit-regular ARA is valid up to $p = 0.384$.
  printed: 0.384
  found: We get << end | f(".6f") >>.
  matters: &lowest-rate This end sets the lowest rate that the ensemble can have.
  kind: misprint

range-table:
  where: Table I
  says: The paper's table says that bit-regular ARA is valid up to $p = 0.348$.
  printed: 0.348
  found: We get << end | f(".6f") >>, and Section V-B has 0.384.
  matters: *lowest-rate
  kind: misprint

gap:
  id: gap-<< row.name | lower | replace(" ", "-") >>
  where: Table I
  says: >-
    The paper says that the gap of << row.name >> falls at least as fast as $<< entry.gap_text >>$.
  printed: a power of << entry.exponent | f("g") >>
  found: >-
    The power of <% if row.split.b %>$\ln M$ that multiplies $b^M$<% else %>$M$<% endif %>
    is << row.split.gap_exponent | f("z.2f") >> if large checks are split,
    and << row.lowered.gap_exponent | f("z.2f") >> if they are lowered.
  matters: The faster the gap falls, the smaller the degrees that a code needs.
  how: Either kind of truncation may attain the order, if it still decodes at $p$.
  kind: error
  after_data: <% if not split.finding %>true<% endif %>

checks-below-32:
  where: Section V-B
  says: >-
    The paper says that 96.8% of the checks of bit-regular ARA have a degree below 32, at $p = 0.3$.
  printed: 0.968
  found: We get << share | f(".3%") >>.
  matters: The remaining checks are those that a short code must truncate.

terms-for-rate:
  where: Section VII-C
  says: The paper says that about 30 degrees keep 99% of the rate 0.5, and about 160 of 0.7.
  printed: about 30 and 160
  found: >-
    We need << pilots | listed >> if only the rate loss of the pilots counts, and << both | listed >>
    if that of the lowered checks counts too.
  matters: The contrast is the paper's reason for puncturing.
  how: >-
    We judge the first count, which is the authors' best reading, and take both printed numbers as
    rounded to tens.
  kind: wording
  after_data: true

low-rate:
  where: Section VII-C
  says: The paper says that at low rates self-matched ARA costs more than bit-regular ALDPC.
  printed: ALDPC is preferable
  found: >-
    At rate 1/4 they have << matched.complexity | f(".1f") >> and
    << regular.complexity | f(".1f") >> edges per message bit.
  matters: The cheaper family is the one to take at low rates.

ara-best:
  where: Sections VII-C and VIII
  says: >-
    The paper says that self-matched ARA tolerates more erasures than the other ensembles throughout
    the waterfall, at a design rate of 1/2.
  printed: the best
  found: >-
    Our lead is << words >> at equal word erasure rates, and << bits >> at
    equal bit erasure rates.
  matters: The lead is the main result of the paper's simulations.
  how: >-
    The baselines are NSIRA and LDPC at both lengths, and self-matched ALDPC at the shorter. We compare
    at the word erasure rates << levels.fer | listed >>, and at the bit erasure rates
    << levels.ber | listed >>.
  kind: error

lead-nominal:
  where: Section VII-C
  says: The paper says that the lead over NSIRA and LDPC is roughly 0.005, at both lengths.
  printed: roughly 0.005
  found: >-
    At $n = << short >>$ our lead is << ranges[0] >>. At $n = << long >>$ it is << ranges[1] >> with
    our truncation, and << ranges[2] >> if ARA keeps the shorter code's.
  matters: A lead of 0.005 is worth one percent of the rate.
  how: >-
    We compare at the bit erasure rates << levels.ber | listed >>, and allow anything between the
    two truncations.
  kind: wording
  after_data: true

word-floor:
  where: Fig. 12
  says: The paper says that without the outer code the word erasure rate never goes below 10%.
  printed: 10%
  found: The erasure probability at which ours passes 10% is << passes >>.
  matters: A code that loses one word in ten is of no use by itself.
  how: We judge all lengths from $p = 0.35$ up, which includes every waterfall.
  kind: wording
  after_data: true

bit-floor:
  where: Section VII-A
  says: The paper says that length lowers the bit erasure rate, but not the word erasure rate.
  printed: only the first vanishes
  found: >-
    At $p = << p | f("g") >>$ and rising lengths, the first is
    << tops | map(attribute="ber") | map("number") | listed >>, and the second
    << tops | map(attribute="fer") | map("number") | listed >>.
  matters: Capacity is proved only for the first, and a packet needs the second.
  how: We compare at five points along the floor.
  kind: error

outer-floor:
  where: Section VII-C
  says: The paper says that even with the outer code the word erasure rate has a floor.
  printed: a floor
  found: >-
    At $n = << floor.code.design.n >>$ and $p = << floor.x[-1] | f("g") >>$ we get
    << floor.estimates[-1] | rate("fer") >>. The waterfall alone would give << continued | number(1) >>.
  matters: A floor limits the reliability, however good the channel is.
  how: >-
    We continue the waterfall as the Gaussian tail through its word erasure rates of 0.5 and 0.1. A
    floor must lie more than ten times higher, at three points.
  kind: error
  after_data: true

punctured-outer:
  where: Fig. 14
  says: The paper says that with the outer code, puncturing beats designing for rate 0.7.
  printed: an advantage
  found: &gains The punctured code's lead in erasure probability is << gains >>.
  matters: &high-rate The winner is the way to reach a high rate.
  how: We compare at two lengths, at the word erasure rates << levels.fer | listed >>.
  kind: wording

punctured-plain:
  where: Fig. 14
  says: The paper says that puncturing also wins without the outer code.
  printed: an advantage
  found: *gains
  matters: *high-rate
  how: We compare at two lengths, at the bit erasure rates << levels.ber | listed >>.
  kind: wording

aldpc-floor:
  where: Fig. 15
  says: The paper says that the outer code lowers the floor of ALDPC codes significantly.
  printed: significantly
  found: It leaves a median of << left | f(".1%") >> of the failures.
  matters: These codes have no bits of degree 2, so one might hope to do without an outer code.
  how: We take the points below the waterfall where << enough >> or more words fail.
  uses: [lengths, outer_bits, low_rate, erasures]
  kind: error

expurgation:
  where: Section VII-C
  says: The paper says that expurgating light stopping sets can make the floor arbitrarily low.
  printed: arbitrarily low
  found: >-
    At $p = << p | f("g") >>$, expurgation up to the weights << weights | listed >> leaves floors of
    << found | map(attribute="fer") | map("number") | listed >>. The count of cycles predicts
    << counted | list | map("number") | listed >>, and << beyond | number(1) >> at weight 40.
  matters: >-
    A floor that can be removed comes from the random choice of the graph, and not from
    the degrees.
  how: >-
    No simulation can show a limit. So the count of cycles, which fits nothing, must match the
    simulated floors, and must itself tend to zero.
  uses: [lengths, erasures]
  kind: error
  after_data: true
