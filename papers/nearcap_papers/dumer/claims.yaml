# The words of the claims that claims.py judges.

table1:
  where: Table 1
  says: The paper prints .60, .22, .04, .43 and .08 for the first five values of the bound $P_m$.
  printed: .60, .22, .04, .43, .08
  found: We get << ours | map("number", 3) | listed >>.
  matters: These values are the paper's case against biorthogonal codes.
  uses: []
  kind: rounding

p30-2db:
  where: Table 1
  says: The paper prints .0045 for $P_{30}$ at 2 dB.
  printed: .0045
  found: >-
    We get << ours | f(".4f") >>. Rounding 2 dB to a factor of 1.58 gives << rounded | f(".4f") >>.
  matters: Nothing else in the paper rests on this digit.
  uses: []
  kind: rounding

biorthogonal-bound:
  where: Section 1
  says: The paper says that the word error rate of a biorthogonal code is at most $P_m$.
  printed: upper bound
  found: >-
    In Table 1, $P_m$ is << ratios | min | f(".0f") >> to << ratios | max | f(".0f") >> times the
    exact rate.
  matters: The looser the bound, the worse it makes these codes look.
  uses: []
  kind: error

shannon-limit:
  where: Section 1
  says: The paper puts the Shannon limit at -1.5917 dB when the rate tends to zero.
  printed: -1.5917
  found: We get << ours | f(".6f") >> dB for BPSK at rate $10^{-8}$.
  matters: This is the target of the whole construction.
  uses: []
  kind: rounding

weights:
  where: (1)
  says: The paper says that a message with $s$ ones gives a codeword of weight $s(m - s + 1)$.
  printed: $s(m - s + 1)$
  found: >-
    We check this on every message for $m$ = << m >>. The minimum distance is << least >>.
  matters: The lightest codewords set the error rate at high SNR.
  uses: []
  kind: error

roots:
  where: Lemma 8
  says: The paper says that $x = R_c(x)$ has no positive root for $c \le 1$, and one for $c > 1$.
  printed: 0 and 1
  found: At $c$ = << c | listed >>, we count << roots | listed >> roots on a fine grid.
  matters: A second root could trap the decoder on its way up.
  uses: []
  kind: error

threshold:
  where: Figure 1
  says: The paper puts the threshold at -6 dB.
  printed: -6
  found: We find that $R_c$ leaves the origin with slope 1 at << ours | f(".2f") >> dB.
  matters: Below the threshold the decoder learns nothing.
  uses: []
  kind: rounding

moments:
  where: Lemma 7
  says: The paper says that the mean of the offsets stays equal to their mean square.
  printed: $F_c = G_c$
  found: >-
    With $c = 4$, an iteration that starts from $x = 1$ gives << mean | f(".5f") >> for the mean
    and << square | f(".5f") >> for the mean square.
  matters: The paper needs this to describe the decoder by one number.
  how: We compute the paper's two integrals by different methods, for $x$ from $10^{-6}$ to 1.
  uses: []
  kind: error

improves:
  where: Abstract
  says: The paper says that above -6 dB the decoded bits are better than the received ones.
  printed: SNR > -6 dB
  found: Along Figure 2, their BER is at most << worst | f(".2f") >> times that of the channel.
  matters: Only then does an outer code have something to build on.
  uses: &figure_2 [m, iterations, lowest_db, highest_db]
  kind: error

below-threshold:
  where: Theorem 4
  says: The paper says that below the threshold the BER tends to 1/2.
  printed: 1/2
  found: >-
    We get << curve.estimates | map(attribute="ber") | map("f", ".3f") | listed >> at
    << curve.x | listed >> dB.
  matters: A BER of 1/2 is that of guessing.
  uses: [m, iterations]
  kind: error

soft-tight:
  where: Figure 2
  says: The paper calls the formula (21) virtually identical to the simulated BER.
  printed: virtually identical
  found: >-
    Along the curve, our BER is << ratios >> times the formula.<% if undecided %> That neither
    confirms nor refutes such words.<% endif %>
  matters: The formula is meant to spare a designer the simulation.
  how: &all_but_equal >-
    Such strong words hold if the two agree within 10%, and differ if they are more than a factor
    of 2 apart.
  after_data: true
  uses: *figure_2
  kind: wording

ml-tight:
  where: Figure 2
  says: The paper calls the lower bound (9) virtually identical to the simulated BER.
  printed: virtually identical
  found: >-
    Along the curve, our BER is << ratios >> times the bound.<% if undecided %> That neither
    confirms nor refutes such words.<% endif %>
  matters: A ratio of 1 would prove that no decoder does better.
  how: *all_but_equal
  after_data: true
  uses: *figure_2
  kind: wording

ml-bound:
  where: Theorem 1
  says: The paper says that even maximum-likelihood decoding has at least the BER (9).
  printed: lower bound for large $m$
  found: In short codes, where we can try every message, we get << ratios >> times (9).
  matters: The bound means that no decoder can make $C_m$ reliable without an outer code.
  how: >-
    We take $m$ = << curves | map(attribute="code") | listed >>, from << curves[0].x[0] >> to
    << curves[0].x[-1] >> dB.
  uses: []
  kind: error

iterations:
  where: Section 4
  says: The paper says that $L = 2 \ln m / \ln c$ iterations of the simplified rule are enough.
  printed: $L = 2 \ln m / \ln c$
  found: From << db[0] >> to << db[-1] >> dB, its BER is then << ratios >> times its final one.
  matters: The paper's count of operations rests on this.
  uses: [m, iterations]
  kind: error

simplified:
  where: Section 4
  says: The paper says that simplifying (7) to (17) makes a negligible change, even in short codes.
  printed: very negligible changes
  found: >-
    From << db[0] >> to << db[-1] >> dB, after $L$ iterations, the BER of (17) is << ratios >>
    times that of (7).<% if undecided %> That neither confirms nor refutes such words.<% endif %>
  matters: The paper analyses (17) in place of (7).
  how: *all_but_equal
  after_data: true
  uses: [m]
  kind: error

recursion:
  where: (19), (20)
  says: The paper says that the proof of Theorem 4 derives these integrals.
  printed: $Q(c_\ell t)$
  found: >-
    The proof has $Q(t \sqrt c)$ where they have $Q(c_\ell t)$. At -2 dB the proof gives
    $P_\infty$ = << proved | f(".3f") >>, and the integrals give << printed | f(".3f") >>.
  matters: The formula (21) for the BER rests on $P_\infty$, and changes by at most << shift | f(".0%") >>.
  uses: []
  kind: error
  erratum:
    title: Theorem 4 states one recursion, and its proof derives another
    corrected: >-
      The theorem predicts the probability $P_\infty$ of a flip, a frame that is decoded as the
      complement of its message. To agree with the proof, the integrals (19) and (20) need
      $Q(t \sqrt c)$ in place of $Q(c_\ell t)$.
    demonstration: >-
      The two forms differ from the second iteration on. At -2 dB the proof gives
      << proved | f(".3f") >>, and the theorem gives << printed | f(".3f") >>.
    survives: >-
      The formula (21) survives. From -5 to 8 dB, following the proof changes it by at most
      << shift | f(".0%") >>.<% if run and run.is_fewer %> Both forms lie above the flip rate that
      we simulate for $m$ = << run.m >> at << run.db >> dB, which is << run.extrinsic | rate >> with
      algorithm (7) and << run.simplified | rate >> with (17). The verdict does not rest on this,
      since no finite length can refute a theorem on large $m$.<% endif %>

finite-tightens:
  where: Section 4
  says: The paper says that the finite-length form (47) slightly lowers the BER formula (21).
  printed: slightly tighten
  found: >-
    From -5 to 8 dB it multiplies (21) by << ratios | min | f(".2f") >> to
    << ratios | max | f(".3f") >>.
  matters: It is the paper's only allowance for the length of the code.
  how: We judge the direction of the change, and not its size.
  uses: [m]
  kind: wording

finite-meets-ml:
  where: Figure 2
  says: The paper says that the finite-length form coincides with the bound (9) at high SNR.
  printed: completely coincides
  found: >-
    At << db | listed >> dB, the high end of the paper's figure, their ratio is
    << ratios | map("f", ".2f") | listed >>. At << beyond >> dB it is << later | f(".3f") >>.<% if
    undecided %> So the verdict depends on where high SNR begins, which the paper does not
    say.<% endif %>
  matters: Where the two meet, the formula says that no decoder could do better.
  how: *all_but_equal
  after_data: true
  uses: [m]
  kind: wording

high-snr-flips:
  where: Section 4
  says: The paper says that $P_\infty$ approaches $Q(\sqrt c)$ at high SNR, and (21) twice that.
  printed: $Q(\sqrt c)$ and $2Q(\sqrt c)$
  found: >-
    At 20 dB its own formulas give << flipped | f(".2f") >> and << wrong | f(".2f") >> times
    $Q(\sqrt c)$.
  matters: The constant says how near this decoder comes to the best one.
  uses: []
  kind: error
  erratum:
    title: Theorem 4 does not give the stated probability of inverting the whole message at high SNR
    corrected: >-
      By the paper's own (19) and (20), the ratio of $P_\infty$ to $Q(\sqrt c)$ tends to
      $1 + \sqrt e$, and not to 1. That describes the recursion, and need not describe the decoder.
      With our unproved estimate $Q(\sqrt{c - 1})$, the ratio tends to $\sqrt e$, which lies between
      the two.<% if run %> In our simulation of $m$ = << run.m >> at << run.db >> dB under algorithm
      (7), it is << (run.extrinsic.ber_low / run.star, run.extrinsic.ber_high / run.star)
      | span(decimals=1) >>. There Theorem 4 gives << (run.printed / run.star) | f(".1f") >>, and our
      estimate gives << (run.heuristic / run.star) | f(".1f") >>.<% endif %>
    demonstration: >-
      The paper drops $S_0 = Q(c / \sqrt{c + 1})$ beside $P_0 = Q(\sqrt c)$, but their ratio tends
      to $\sqrt e$. At 20 dB the recursion gives << flipped | f(".2f") >> times $Q(\sqrt c)$.
    survives: The gain of 3 dB survives, because no constant factor changes it.

gain:
  where: Abstract
  says: The paper says that the coding gain over uncoded BPSK tends to 3 dB.
  printed: 3 dB
  found: By (21) it is << gains | map("f", ".2f") | listed >> dB at 14, 17 and 20 dB.
  matters: That gain is all that $C_m$ offers without an outer code.
  uses: []
  kind: error

frozen-tight:
  where: Figure 3
  says: The paper calls the formula (51) for the BER with known bits very tight.
  printed: very tight
  found: >-
    Along the curves, our BER is << ratios >> times the formula. At high SNR our intervals are wide,
    and there a code this short may well lie more than 10% above the formula.
  matters: The rates of the outer codes come from the same analysis.
  how: *all_but_equal
  after_data: true
  uses: [m, iterations, lowest_db, highest_db, frozen]
  kind: wording

llr-moments-17:
  where: (54), (55)
  says: The paper says that the simplified rule (17) gives LLRs of mean $2cX$ and variance $4cX$.
  printed: $2cX$ and $4cX$
  found: >-
    In our example these are << promised | map("f", ".2f") | listed >>, and we get
    << ours.simplified | map("f", ".2f") | listed >>.
  matters: The polar decoders assume that these LLRs are exact.
  uses: [long_m]
  kind: error
  erratum:
    title: The simplified decoder's LLRs are too large
    corrected: >-
      The moments (54) and (55) are those of algorithm (7). In (17) each check gets its own
      message back, and the sum of this feedback does not vanish as $m$ grows. That sum is the
      Onsager term, which approximate message passing subtracts.
    demonstration: >-
      At -4 dB with a quarter of the bits known, the mean and variance should be
      << promised | map("f", ".2f") | listed >>. Algorithm (17) gives
      << ours.simplified | map("f", ".2f") | listed >>.
    survives: >-
      Theorems 10 and 11 survive if the rounds use (7), which gives
      << ours.extrinsic | map("f", ".2f") | listed >>.<% if "amp" in ours %> Subtracting the
      Onsager term from (17) gives << ours.amp | map("f", ".2f") | listed >>.<% endif %>

kappa:
  id: kappa-<< b >>
  where: Table 2
  says: >-
    For << b | f(",") >> levels the paper prints the rate << rate >>, $\kappa$ = << kappa >> dB
    and the gap << gap | float | number >>.
  printed: << rate >>, << kappa >> dB, << gap | float | number >>
  found: >-
    At that rate we get << theirs.ebn0_db | f(".5f") >> dB and << theirs.gap | number(3) >>. The
    best $c$ gives << ours.ebn0_db | f(".5f") >> dB and << ours.gap | number(3) >>.
  matters: >-
    <% if holds %>So this many levels do come this near to the limit.<% else %>The difference is
    in the last digits, and changes no conclusion.<% endif %>
  how: >-
    The paper does not print its $c$. Its $\kappa$ must be within reach, and may be truncated on
    the safe side. Its gap may come from either $c$, or from our best $\kappa$ rounded to four
    decimals.
  after_data: true
  uses: []
  kind: rounding

limit:
  where: Theorem 11
  says: The paper says that with many levels, $\kappa$ tends to the Shannon limit $\ln 2$ = 0.6931472.
  printed: $\ln 2$
  found: With infinitely many levels and $c = 1$, we get $\kappa$ = << kappa | f(".7f") >>.
  matters: This is the paper's main result.
  how: We integrate (59) numerically, and also extrapolate the gaps of Table 2 in $1/b$.
  uses: []
  kind: error

first-round:
  where: Section 5
  says: >-
    The paper assumes that round 0 almost never fails, also at the positive rate that Table 2
    counts for it.
  printed: WER $\to 0$
  found: >-
    With $m$ = << m >> and all rates positive, the codeword that inverts every level has weight
    << weight >>. A codeword of weight $m$ is mistaken with probability $Q(\sqrt c)$, however long
    the code.
  matters: >-
    Theorem 11 stands all the same. A first level of rate 0, which the paper allows, removes that
    codeword, and so does one fixed bit.
  how: The assumption needs that weight to exceed $m$.
  uses: []
  kind: wording

longer-is-better:
  where: Statement 1
  says: The paper says that long enough codes reach a small BER at any SNR above the limit.
  printed: vanishing BER above $\ln 2$
  found: >-
    The $E_b/N_0$ for a BER of << levels[1] >> is << short[1] | span("dB") >> with
    $m$ = << curves[0].code >>, and << long[1] | span("dB") >> with $m$ = << curves[-1].code >>. At
    << curves[0].x[0] | number >> dB the two codes have the BERs << curves[0].estimates[0].ber | number >> and
    << curves[-1].estimates[0].ber | number >>.
  matters: A simulation can show the trend, but not the limit.
  how: The longer code must reach the BERs << levels | listed >> at a lower SNR.
  after_data: true
  uses: [multilevel_m, levels]
  kind: error

work-inner:
  where: Section 4
  says: The paper says that decoding $C_m$ takes of the order of $n \ln n$ operations.
  printed: $n \ln n$
  found: &growth_of_work >-
    For $n$ from << n | min | f(",") >> to << n | max | f(",") >>, the number of operations grows as $n^a \ln n$
    with $a$ = << exponent | span >>.
  matters: With $a = 1$, the cost per code bit hardly grows with the length.
  how: &counting_work We count check-node updates until the decoder converges, and compare $a$ with 1.
  uses: []
  kind: error

work-multilevel:
  where: Theorem 11
  says: The paper says that the multilevel code, too, takes of the order of $n \ln n$ operations.
  printed: $n \ln n$
  found: *growth_of_work
  matters: This is the polynomial complexity of the paper's title.
  how: *counting_work
  uses: []
  kind: error
