formula-9:
  where: Lemma 1, (9)
  says: The paper says that a message of weight $i$ makes each parity bit 1 with the probability $\rho_i$ of (9).
  printed: $(1-(1-2\rho)^w)/2$
  found: >-
    We list all << 2 ** (k * r) >> codes of length << k + r >> with << k >> message bits, and counting
    gives <% if holds %>the same<% else %>other<% endif %> probabilities.
  matters: Every bound in the paper is built on this formula.
  how: The codes are weighted by their probability at $\rho=<< rho >>$.
  uses: []
formula-23:
  where: (22), (23)
  says: The paper says that the mean number of codewords of each weight is the product (23).
  printed: $\binom{k}{i}\binom{n-k}{j}\rho_i^j(1-\rho_i)^{n-k-j}$
  found: Counting the words of the same small codes gives <% if holds %>exactly those<% else %>other<% endif %> numbers.
  matters: The upper bound on the error rate sums over these numbers.
  uses: []
counterexample:
  where: (6) to (8)
  says: >-
    The paper says that one uncoded bit adds only its own errors to the BER, but keeps the FER at or
    above that bit's error rate.
  printed: $\mathrm{BER}=(P_e+k\,\mathrm{BER}_G)/(k+1)$ and $\mathrm{FER}\ge P_e$
  found: >-
    We add such a bit to the [7, 4] Hamming code. When the channel flips a fraction << crossovers[0] >> of
    the bits, the FER goes from << fer | number >> to << longer_fer | number(3) >>.
  matters: This is what separates capacity in BER from the usual, stronger promise.
  how: Both error rates are exact, by enumeration, at the crossover probabilities << crossovers | listed >>.
  uses: []
theorem-1:
  where: Theorem 1
  says: The paper says that, at any rate below capacity, the bound (20) goes to 0 as the code grows.
  printed: limit 0
  found: >-
    At a quarter of a decibel from the Shannon limit, the bound goes from << tail[0] | number >> at
    length $10^5$ to << tail[-1] | number >> at length $10^6$.
  matters: This is the paper's main theorem.
  uses: [n, k, bound_rho]
  after_data: true
bounds-meet:
  where: Example 1
  says: The paper says that the two bounds match well when the noise is weak.
  printed: match well
  found: From the shortest code to the longest, they stay within 10% of each other beyond << meetings | listed >> dB.
  matters: Where the bounds meet, the best possible BER is known without any simulation.
  how: The paper names no range, so we judge the last 2 dB of the axis, from << start | f("g") >> dB.
  uses: &bounds [n, k, bound_lengths, bound_rho]
  after_data: true
upper-is-uncoded:
  where: Example 1
  says: The paper says that in strong noise the upper bound equals the error rate of uncoded bits.
  printed: matches
  found: Up to 1 dB the two differ by at most << most | f(".1%") >>.
  matters: Where they are equal, the bound cannot show that coding helps at all.
  uses: *bounds
  after_data: true
longer-is-better:
  where: Example 1
  says: The paper says that both bounds improve as the code gets longer.
  printed: improves
  found: At << db | f("g") >> dB, from the shortest code to the longest, the upper bound is << upper | map("number") | listed >>.
  matters: At a fixed density a longer code has heavier rows, so length is one way to lower the floor.
  how: The upper bound may stand still where it equals the uncoded error rate.
  uses: *bounds
  after_data: true
upper-bound:
  where: Theorem 2, (24), and (27)
  says: >-
    The paper says that (24), and a looser form of it that is easier to compute, lie above the BER of
    the best decoder.
  printed: two inequalities
  found: >-
    On codes small enough to list them all, the bounds are << ratios.min() | f(".1f") >> to
    << ratios.max() | f(".0f") >> times the exact BER.
  matters: The paper omits the proof, so a direct check is worth having.
  how: We average over all [7, 1] and all [6, 2] codes, on three binary symmetric channels.
  uses: []
lower-bound-ties:
  where: Theorem 2, (25)
  says: The paper says that (25) is a lower bound on every symmetric channel, and counts a tie as an error.
  printed: an inequality
  found: &tie >-
    Take one message bit and one parity bit, $\rho=1/2$, and a channel that flips a tenth of the bits.
    Then (25) gives << bound | f(".3f") >>, and the exact BER is << exact | f(".3f") >>. With half of each
    tie counted, (25) gives << corrected | f(".3f") >>.
  matters: Ties matter on the binary symmetric channel, which none of the paper's figures uses.
  uses: []
  kind: error
  erratum:
    title: The lower bound must count half of each tie
    corrected: >-
      In (25), $\mathrm{PEP}(d)$ must count a tie with probability 1/2, because the MAP decoder guesses
      half of its ties correctly.
    demonstration: *tie
    survives: >-
      The upper bound survives, and so does every figure: ties do not occur on the AWGN channel, and on
      the BEC the paper counts erased bits.
algorithm-2:
  where: Algorithm 2
  says: >-
    As printed, the paper's encoder multiplies the current block by every $P_\ell$, and should so give
    the code whose matrices the paper then writes down.
  printed: $w=u^{(t)}P_\ell$
  found: >-
    A word encoded that way fails << undelayed >> of the code's << checks >> parity checks. With the
    delayed block $u^{(t-\ell)}$, as in the formula above, it fails << delayed >>.
  matters: >-
    Anyone who programs the encoder needs the delay. Our copy has also lost a minus sign in that box, so
    the slip may be the copy's and not the authors'.
  uses: []
  kind: misprint
block-floor:
  where: Example 2
  says: The paper says that in weak noise belief propagation matches the lower bound very well.
  printed: match very well
  found: At << db | f("g") >> dB we get << points >>.
  matters: A decoder that meets the lower bound is as good as any decoder can be.
  how: We judge the points from 3.5 dB on.
  uses: &block [n, k, block_densities, block_iterations, ebn0_db]
  after_data: true
block-denser-floor:
  where: Example 2
  says: The paper says that a higher density lowers the floor.
  printed: lowered
  found: At 4 dB, from the sparsest code to the densest, the BER is << points | map("rate") | listed >>.
  matters: The density is how a designer sets the floor.
  how: We judge the points from 3.5 dB on.
  uses: *block
  after_data: true
block-denser-waterfall:
  where: Example 2
  says: The paper says that a higher density typically makes the waterfall worse.
  printed: typically worse
  found: At 1.5 dB, from the sparsest code to the densest, the BER is << points | map("rate") | listed >>.
  matters: This price of a low floor is the paper's reason for coupling.
  how: We judge the points from 1 to 2 dB.
  uses: *block
  after_data: true
block-bounds-loose:
  where: Example 2
  says: The paper says that in strong noise the bounds do not predict the simulation well.
  printed: not predicted well
  found: >-
    Between 1 and 2 dB, the simulation and the upper bound are apart by up to a factor of
    << factors | map("number") | listed >>, from the sparsest code to the densest.
  matters: Where the bounds fail, only a simulation can place the waterfall.
  how: We ask that each bound be off by more than a factor of << factor >>.
  uses: *block
  after_data: true
block-above-upper:
  where: Example 2
  says: The paper says that, at the higher density, belief propagation can be even worse than the upper bound.
  printed: even worse than the upper bound
  found: At << db | f("g") >> dB we get << point | rate >>, where the bound is << upper | number >>.
  matters: The bound is for the best decoder, so any excess is the fault of the decoder and not of the code.
  uses: *block
  after_data: true
bsc-floor:
  where: Abstract, Theorem 2
  says: The paper says that its lower bound is tight on a good channel, which includes the binary symmetric one.
  printed: tight
  found: >-
    When a fraction << p | f("g") >> of the bits is flipped we get << point | rate >>, and the bound with
    half ties is << lower | number >>.
  matters: The paper never simulates this channel.
  how: We judge the crossover probabilities up to that one.
  uses: [n, k, rho, block_iterations]
  after_data: true
evolution-predicts:
  where: Example 3
  says: The paper says that density evolution predicts the simulation more accurately than either bound.
  printed: more accurately
  found: >-
    On average it is off by a factor of << factors[0] | number(3) >>, the lower bound by
    << factors[1] | number(3) >> and the upper bound by << factors[2] | number(3) >>.
  matters: Of the three, only density evolution describes the decoder that is really used.
  uses: &erasures [bec_n, bec_k, rho]
evolution-gap:
  where: Example 3
  says: The paper says that near capacity there is a significant gap between the simulation and density evolution.
  printed: a significant gap
  found: At $\alpha=<< p | f("g") >>$ we get << point | rate >>, where density evolution gives << evolved | number >>.
  matters: The paper blames such a gap on messages that are not independent, and couples blocks to close it.
  how: From $\alpha=0.46$ to there, we ask for a factor above << factor >>.
  uses: *erasures
  after_data: true
tail-biting-improves:
  where: Example 3, continued
  says: The paper says that tail-biting chains improve slightly as the memory grows.
  printed: improves slightly
  found: At $\alpha=0.48$, from the shortest memory to the longest, we get << points | map("rate") | listed >>.
  matters: With no end to start a wave, any gain must come from the graph's longer cycles.
  how: We judge $\alpha=0.48$ and 0.49, just below capacity, where the curves part.
  uses: &rings [bec_n, bec_k, rho, bec_memories, blocks]
  after_data: true
tail-biting-approaches:
  where: Example 3, continued
  says: The paper says that with more memory these chains approach density evolution.
  printed: approach
  found: At $\alpha=0.48$ the longest memory gives << point | rate >>, and density evolution << evolved | number >>.
  matters: This tests the paper's explanation of the gap in Fig. 4.
  how: We judge the longest memory along its whole curve.
  uses: *rings
chain-floor:
  where: Example 4
  says: The paper says that in weak noise the window decoder matches the lower bound well.
  printed: matches well
  found: At << db | f("g") >> dB we get << points >>.
  matters: If coupling leaves the floor alone, (25) can be used to design a chain.
  how: We judge the points from 2 dB on.
  uses: &memories [n, k, rho, memories, blocks, ebn0_db, block_iterations, window_iterations]
  after_data: true
chain-memory:
  where: Example 4
  says: The paper says that a chain has a better waterfall than the block code, and that more memory improves it.
  printed: better; improves
  found: &waterfalls The point where the BER falls through 0.01 is << places >>.
  matters: This gain is the purpose of coupling.
  how: &levels We compare where the curves pass the error rates << levels | listed >>.
  uses: *memories
  after_data: true
chain-denser-floor:
  where: Example 5
  says: The paper says that a higher density lowers a chain's floor.
  printed: lowered
  found: At << db | f("g") >> dB, from the sparsest chain to the densest, the BER is << points | map("rate") | listed >>.
  matters: The paper's recipe for any floor that a designer wants rests on this.
  how: We judge the points from 1.7 dB on.
  uses: &densities [n, k, floor_codes, rate_loss, window_iterations, ebn0_db]
  after_data: true
chain-denser-waterfall:
  where: Example 5
  says: The paper says that, at a fixed memory, a denser chain typically has a worse waterfall.
  printed: typically worse
  found: *waterfalls
  matters: It tells whether a lower floor still has a price after coupling.
  how: *levels
  uses: *densities
  after_data: true
chain-dense-needs-memory:
  where: Example 5
  says: The paper says that a dense chain should have a large memory, to win back its waterfall.
  printed: $m$ should be large
  found: *waterfalls
  matters: Memory is paid for in delay, so this is what a low floor costs in the end.
  how: *levels
  uses: *densities
  after_data: true
rates-floor:
  where: Example 6
  says: The paper says that at every rate the curve drops down to its lower bound.
  printed: drop down to the bounds
  found: At << db | f("g") >> dB from the limit we get << points >>.
  matters: The paper offers one recipe for all rates, with no search for a good code.
  how: We judge the points from a gap of 0.7 dB on.
  uses: &rates [k, rate_codes, rate_memory, rate_blocks, window_iterations, n]
  after_data: true
gap:
  where: Example 6
  says: The paper says that its chains reach BER $10^{-4}$ about 0.7 dB from the Shannon limit, at every rate.
  printed: about 0.7 dB
  found: The gap is << gaps >><% if fitted %>, by extrapolation with equally steep stall laws<% endif %>.
  matters: This is the paper's headline.
  how: >-
    <% if fitted %>No simulated point has enough chains to measure this BER, so the gaps are
    extrapolated by a law fitted to the stalls at higher error rates.<% endif %>
    The densities are our own, so a gap below the printed one does not count against it.
  uses: *rates
