# The paper prints no numbers, so its claims are its statements, tested on channels of our choice.

limit-hx:
  where: Section II
  says: The paper says that the fraction of the indices in $\mathcal{H}_X$ tends to the entropy $H(X)$.
  printed: $H(X)$
  found: >-
    That is << target | f(".4f") >> here. We get << shares | map("f", ".4f") | listed >> at
    $N$ = << lengths | listed >>.
  matters: These are the indices that can hold a fair bit, so their number limits the rate.
  how: &biased-how We use the biased input and a fixed margin, which is less strict than the paper's.
  uses: [biased_input, longest_n]
  after_data: true

limit-lx:
  where: Section II
  says: The paper says that the fraction of the indices in $\mathcal{L}_X$ tends to $1 - H(X)$.
  printed: $1 - H(X)$
  found: &limit-found >-
    That is << target | f(".4f") >> here. We get << shares | map("f", ".4f") | listed >> at
    $N$ = << lengths | listed >>.
  matters: With the limit for $\mathcal{H}_X$, it says that unpolarized indices become rare.
  how: *biased-how
  uses: [biased_input, longest_n]
  after_data: true

limit-hxy:
  where: Section II
  says: The paper says that the fraction of the indices in $\mathcal{H}_{X|Y_1}$ tends to $H(X|Y_1)$.
  printed: $H(X|Y_1)$
  found: *limit-found
  matters: These are the indices that must be frozen, because the receiver learns nothing of them.
  how: &main-how We use the main set and a fixed margin, which is less strict than the paper's.
  uses: [channels, longest_n]

limit-lxy:
  where: Section II
  says: The paper says that the fraction of the indices in $\mathcal{L}_{X|Y_1}$ tends to $1 - H(X|Y_1)$.
  printed: $1 - H(X|Y_1)$
  found: *limit-found
  matters: These are the indices that the receiver can decode.
  how: *main-how
  uses: [channels, longest_n]

lemma1:
  where: Lemma 1
  says: The paper says that the fraction of the indices that are good for channel 1 tends to $I(X;Y_1)$.
  printed: $I(X;Y_1)$
  found: *limit-found
  matters: It is why a shaped code can approach the capacity of one channel.
  how: *main-how
  uses: [channels, longest_n]

limit-compound:
  where: Section IV
  says: The paper says that the smallest good set, as a fraction of the indices, tends to the compound capacity $C_c$.
  printed: $C_c$
  found: >-
    That is << target | f(".4f") >> here. The fractions for the channels' good sets extrapolate to
    << ends | map("f", ".4f") | listed >>.
  matters: Both universal schemes aim at the size of that set, so this is the rate that they can reach.
  how: >-
    We use the main set and a fixed margin, at $N$ = << lengths | listed >>. Which set is the
    smallest can change with $N$, so each is extrapolated alone, and the lowest result is judged.
  uses: [channels, longest_n]
  after_data: true

eq1:
  where: (1)
  says: The paper says that $Z(X|Y)^2 \le H(X|Y)$.
  printed: always
  found: &every-law >-
    <% if holds %>We find no exception.<% else %>We find an exception.<% endif %>
  matters: It makes a bit whose $Z$ is near 1 nearly a fair bit.
  how: &laws We write out random joint distributions, and those of the indices of a short block.
  uses: []

eq2:
  where: (2)
  says: The paper says that $H(X|Y) \le \log_2(1 + Z(X|Y))$.
  printed: always
  found: *every-law
  matters: It makes a bit whose $Z$ is near 0 a nearly certain one.
  how: *laws
  uses: []

eq2-right:
  where: (2)
  says: The paper goes on to say that $\log_2(1 + Z(X|Y)) \le Z(X|Y)$.
  printed: always
  found: >-
    <% if holds %>We find no exception.<% else %>The left side exceeds the right by up to
    << excess | number >>.<% endif %>
  matters: No proof needs this link, because $H \le Z$ can be shown without it.
  how: *laws
  uses: []
  kind: error

eq2-outer:
  where: (2)
  says: The two ends of that chain say that $H(X|Y) \le Z(X|Y)$.
  printed: always
  found: *every-law
  matters: This is the form that the proofs use.
  how: *laws
  uses: []

lemma4:
  where: Lemma 4
  says: The paper says that knowing more never raises $Z$, so that $Z(X|Y,Y') \le Z(X|Y) \le Z(X)$.
  printed: always
  found: *every-law
  matters: It lets the receiver decode every bit that the encoder can predict.
  how: *laws
  uses: []

lemma5:
  where: Lemma 5
  says: The paper says that $Z$ of a mixture of distributions is at least the mean $Z$ of its parts.
  printed: always
  found: *every-law
  matters: The proof of Lemma 6 rests on it.
  how: *laws
  uses: []

lemma6-1:
  where: Lemma 6(1)
  says: >-
    The paper says that a sum of independent bits is no easier to guess than either of them, so
    that $Z(X_1 + X_2|Y_1,Y_2) \ge \max_i Z(X_i|Y_i)$.
  printed: always
  found: *every-law
  matters: It gives Lemma 2(1), by which freezing the sum of a pair does not disturb the shaping.
  how: *laws
  uses: []

lemma6-2:
  where: Lemma 6(2)
  says: The paper says that $Z(X_2|X_1 + X_2,Y_1,Y_2) = Z(X_1|Y_1) Z(X_2|Y_2)$.
  printed: always
  found: *every-law
  matters: It gives Lemma 2(2) and 2(4), by which a paired bit is good wherever one of its halves is.
  how: *laws
  uses: []

lemma3:
  where: Lemma 3, step (e)
  says: >-
    The paper bounds $2\|P - Q\|$ by the sum of $\sqrt{2 \ln 2 \cdot (1 - Z^2)}$ over
    $\mathcal{H}_X$ and $\sqrt{2 \ln 2 \cdot Z}$ over $\mathcal{L}_X$.
  printed: always
  found: &ratio The true distance is up to << ratio | number >> times that bound.
  matters: The bound lets the proofs treat the encoder's output as if it had the ideal distribution.
  how: &encoders We write out both distributions for encoders with $N$ = 8 and 16.
  uses: []

lemma3-d:
  where: Lemma 3, step (d)
  says: One step earlier, the paper has $(1 - Z)^2$ in place of $1 - Z^2$.
  printed: $(1 - Z)^2$
  found: *ratio
  matters: The next step uses $1 - Z^2$, so the proof does not depend on this one.
  how: *encoders
  uses: []
  kind: misprint

lemma2-3:
  where: Lemma 2(3)
  says: >-
    The paper says that, for large enough $N$, the sum of every pair is nearly a fair bit given
    the outputs of either channel.
  printed: $Z \ge 1 - 2^{-N^{\beta'}}$ for every pair, for large enough $N$
  found: >-
    <% if differs %>On an erasure channel with probability << stuck.erasure | f(".4f") >> and a
    symmetric channel with crossover << stuck.crossover >>, some pair's sum has $Z$ near
    << stuck.z[0] | f(".3f") >> at every length $16 \cdot 4^m$ that is large enough.<% else %>Our
    counterexample does not meet its conditions.<% endif %>
  matters: The sum is frozen, so the scheme and Theorem 2 do not need this part.
  how: >-
    At the second index of 16 the two channels have $Z$ = << stuck.z | map("f", ".3f") | listed >>,
    and their capacities are << stuck.capacities | map("f", ".3f") | listed >>. On the main set too,
    at $N$ = << n >>, some pair's sum has $Z$ at most
    <% for margin, z in least.items() %><< z[-1] | number >> with << margin >><< ", and " if loop.revindex == 2 else ", " if not loop.last >><% endfor %>.
  uses: []
  kind: error
  after_data: true

argmax-better:
  where: Section I, citing Mondelli, Urbanke and Hassani
  says: The paper says that argmax in $\mathcal{L}_X$ does better in simulations than randomized rounding.
  printed: better
  found: >-
    At the lowest rate for the biased input, the two rules have frame error rates of
    << first | map("rate", "fer") | listed >>.
  matters: Argmax also needs no shared random numbers.
  how: We compare the two rules on the same index sets, at every rate of the figure.
  uses: [skewed_channels, biased_input, single_n]
  after_data: true

theorem1:
  where: Theorem 1
  says: The paper says that, with argmax in $\mathcal{L}_X$, the error probability vanishes as $N$ grows.
  printed: $O(2^{-N^{\beta'}})$, for any $\beta' < 1/2$
  found: &falling >-
    At one rate and $N$ = << errors | listed >>, we get frame error rates of
    << errors.values() | map(attribute="fer") | map("number") | listed >>.
  matters: It is the guarantee for a shaped code on one channel.
  how: &fall We test that the errors fall with each longer block, and not the exponent.
  uses: [skewed_channels, biased_input, single_n]

theorem2:
  where: Theorem 2
  says: The paper says that the paired code's error probability vanishes on every channel as $N$ grows.
  printed: $O(2^{-N^{\beta'}})$, for any $\beta' < 1/2$
  found: *falling
  matters: It is the guarantee that one paired code serves the whole set.
  how: *fall
  uses: [channels, high, low, single_n]

theorem3-2:
  where: Theorem 3(2)
  says: >-
    The paper says that the staircase's error probability is at most $N^3 k \cdot O(2^{-N^\beta})$
    on every channel, which vanishes as $N$ grows if $k$ is fixed.
  printed: $N^3 k \cdot O(2^{-N^\beta})$, for any $\beta < 1/2$
  found: *falling
  matters: >-
    The factor $N^3 k$ grows with the size of the frame, all of which must be decoded correctly. That
    is what keeps a short staircase's rate low.
  how: We hold $k$ fixed, and test that the errors fall with each longer block, and not the exponent.
  uses: [channels, high, low, stair_n, k]

remark1:
  where: Section IV, Remark 1
  says: The paper says that $k$ rounds of pairing leave $2^k L - G$ indices that are good for both channels.
  printed: $2^k L - G$
  found: With $L = << smaller >>$ and $G = << pairs >>$, we count << counts | listed >>, from $k = 0$ on.
  matters: Each round halves the rate that is lost, and doubles the length.
  uses: [channels, high, low, single_n]

remark2:
  where: Section IV, Remark 2
  says: The paper says that joining the channels one by one closes the gap to $L/N$ for larger sets too.
  printed: the gap tends to 0
  found: >-
    For three channels we get gaps of << gaps | map("number") | listed >>, from $k = 0$ on. Of the
    last, << wasted | number >> is lost because we freeze sums that a later channel could decode,
    which the remark does not require.
  matters: It extends pairing from two channels to any finite set.
  uses: [channels, high, low, single_n, extra_channel]
  after_data: true

decoder-loop:
  where: Section IV, decoding
  says: The paper's decoder runs its steps 2 and 3 for $j = 1$ to $G$, and then reads off the whole message.
  printed: all bits
  found: >-
    At $N$ = << n >> those steps reach << read >> of the << bits >> message bits<% if not holds %>,
    and the rest lie after the last pair<% endif %>.
  matters: Ours goes on to the end of both blocks, as was surely meant, and nothing else changes.
  uses: [channels, high, low, single_n]
  kind: misprint

columns:
  where: Section V
  says: The paper says that a staircase has $(k + 1) N - 1$ columns, of which those from $N$ to $k N$ are full.
  printed: $(k + 1) N - 1$
  found: >-
    We place every block of << layouts >> layouts, and count
    <% if holds %>the same<% else %>otherwise<% endif %>.
  matters: Only full columns carry a message, so the incomplete ones cost about $1/k$ of the rate.
  uses: []

even-length:
  where: Section V
  says: >-
    The paper says that for a word of even length, a Reed-Solomon code one symbol shorter will do,
    with a parity in the remaining position.
  printed: $L'$ good symbols remain
  found: >-
    It does not say which position to give up. <% if holds %>Each of our layouts has one that will
    do<% else %>In some of our layouts none will do<% endif %>, and << short | f(".0%") >> of all
    choices leave some channel one symbol short.
  matters: >-
    A cyclic code needs an odd length. With the paper's $q = \phi(n)$ these layouts would have up to
    << layers[0] >> layers, where ours have up to << layers[1] >>.
  how: We judge the best choice in each of << layouts >> layouts.
  uses: []

theorem3-3:
  where: Theorem 3(3)
  says: >-
    The paper says that a bit takes $O(q^{\log_2 3 - 1} \log N)$ binary operations to encode, and
    at most $\log N$ times as many to decode.
  printed: $O(N \log N)$ field operations per word, in the proof
  found: >-
    To encode or recover a word, we take << scaled | map("number", 3) | listed >> times
    $N \log_2 N$ products at $N$ = << lengths | listed >>.
  matters: It keeps the work for each bit small, though the frame is huge.
  how: >-
    That factor must not grow. The cost of a product, and of the polar blocks, is taken from the
    proof. The same routine makes a (7, 3) code of distance << distance >>, where 5 is the most possible.
  uses: []

theorem3-1:
  where: Theorem 3(1)
  says: >-
    The paper says that, averaged over $W$, every block has fair bits in $\mathcal{H}_X$, argmax in
    $\mathcal{L}_X$ and rounding elsewhere.
  printed: the distribution $Q$
  found: >-
    At $N = 8$, the real encoder's blocks <% if holds %>pass<% else %>do not pass<% endif %> our
    << p_values | length >> tests against that distribution.
  matters: It lets the proof for one block serve the whole staircase.
  how: >-
    The least p-value of the chi-squared tests is << p_values | min | number >>, and must exceed
    << level | number >>.
  uses: []

remark3:
  where: Section V, Remark 3
  says: The paper says that pairing can supply missing carriers, and that the staircase then works on paired blocks.
  printed: possible
  found: >-
    In our example one block has << before[1] >> unpolarized bits, but only << before[0] >>
    carriers. After pairing, << blocks >> blocks have << after[1] >> such bits and << after[0] >>
    carriers. A frame then has << wrong | listed >> wrong bits on the two channels.
  matters: It removes the scheme's one assumption about the channels.
  uses: []
