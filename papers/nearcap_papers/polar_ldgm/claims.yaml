# The words of the chapter's claims. Most are about cases that they fix themselves, and so use no
# parameter.

table:
  id: << row >>
  where: << table >>
  says: >-
    The paper gives << symbol >> the exponent << texts[0] >>, and the orders << texts[1] >> and
    << texts[2] >>.
  printed: << texts | join(", ") >>
  found: We get << ours[0] | f(".4f") >>, << ours[1] | f(".4f") >> and << ours[2] | f(".4f") >>.
  matters: They say how fast its errors fall and how fast its columns grow.
  uses: []

proposition4:
  where: Proposition 4
  says: The paper says that without copies, almost all columns are heavier than any power of $\log N$.
  printed: their fraction tends to 1
  found: >-
    At $n$ = 50, a fraction of << fraction | f(".2f") >> or more is heavier than $(\log N)^2$ with each printed
    kernel.
  matters: This is why the paper sets many codewords side by side.
  how: We extrapolate that fraction from $n$ = 50, 100 and 150.
  uses: []

lemma8:
  where: Lemma 8
  says: The paper says that with $G_2$ and copies, few column weights are much larger than $\log N'$.
  printed: their fraction tends to 0
  found: The fraction above $(\log N')^{1.3}$ is << fraction | number >> at $n$ = << levels[0] >>.
  matters: The rarer heavy columns are, the less it costs to split them.
  how: We take $\delta' = 0.1$, and extrapolate that fraction from $n$ = << levels | listed >>.
  uses: []

lemma27:
  where: Lemma 27
  says: >-
    The paper says that for a long code, the typical column's order lies between
    $\lambda_{\mathrm{GM}}$ and $\lambda_{\mathrm{GM}} / (1-\delta)$.
  printed: two bounds
  found: We compute it for each printed kernel at $n$ = 100, with $\delta$ = 0.1 and 0.5.
  matters: Tables II and III rest on this formula.
  uses: []

search-fastest:
  where: Section VI
  says: >-
    The paper says that $G_3^*$ and $G_4^*$ have the largest exponents of their sizes, 0.42 and 0.5.
  printed: 0.42 and 0.5
  found: Among all kernels, the largest are << best[0] | f(".4f") >> and << best[1] | f(".4f") >>.
  matters: These limit what a small kernel can gain over $G_2$, whose exponent is 0.5.
  uses: []

search-sparsest:
  where: Section VI
  says: >-
    The paper says that $G_3'$ and $G_4'$ have the lightest typical columns of their sizes, with the
    orders 0.79 and 2/3.
  printed: 0.79 and 2/3
  found: >-
    Among all kernels, the smallest orders are << best[0] | f(".4f") >> and
    << best[1] | f(".4f") >>.
  matters: An order below 1 means that most column weights are below $\log N'$.
  uses: []

kernel-criterion:
  where: Section II-B
  says: The paper says that every invertible matrix polarises unless it is upper triangular.
  printed: $E(G) > 0$
  found: >-
    The one with the rows << kernel >> has the exponent << kernel.exponent | f("g") >>. The right
    test is that no order of the columns makes the matrix upper triangular.
  matters: >-
    No result changes, since the proof of Proposition 4 needs only that permutation matrices do not
    polarise.
  uses: []
  kind: error

table2-g16-exponent:
  where: Table II
  says: The paper says that a kernel of size 16 reaches the exponent 0.5183.
  printed: 0.5183
  found: We get << kernel.exponent | f(".6f") >> for the one that we build.
  matters: An exponent above 0.5 means that errors fall faster than with $G_2$.
  uses: []

table2-g16-order:
  where: Table II
  says: The paper gives the typical column of its kernel of size 16 the order 1.443.
  printed: 1.443
  found: >-
    Our rows give << kernel.mean_order | f(".3f") >>, and random rows with the same bit-channels
    give << low | f(".3f") >> to << high | f(".3f") >>.
  matters: The number belongs to one choice of rows, which the paper does not print.
  uses: []

theorem3:
  where: Theorem 3
  says: >-
    The paper gives a family of kernels with column weights of at most 2, with the exponent $1/(2\log
    l)$.
  printed: $E(G) = 1 / (2 \log l)$
  found: >-
    We check both up to the size << largest.size >>, where the exponent is
    << largest.exponent | f(".4f") >>.
  matters: This family is the paper's proof that any power of $N$ can bound the column weights.
  uses: []

theorem28:
  where: Theorem 28
  says: >-
    The paper gives a family of polarising kernels whose typical column has an order that falls to
    0.
  printed: partial distances $1, 2, \dots, 2$, and so $\log l / (l - 1)$
  found: At the size << largest.size >> we get the order << largest.mean_order | f(".4f") >>.
  matters: This is about typical columns only, since one column is all ones.
  uses: []

table1-mean-weight:
  where: Table I
  says: The paper says that the mean column weight of the polar matrix is $N^{0.585}$.
  printed: 0.585
  found: We get the power << power | f(".5f") >> at $N$ = << length | f(",") >>.
  matters: This count of ones limits how light splitting can make the columns for free.
  uses: []

proposition7:
  where: Proposition 7
  says: The paper says that the geometric mean of the polar matrix's column weights is $N^{1/2}$.
  printed: 1/2
  found: We get the power << power | f(".5f") >>.
  matters: This is the typical weight, so a much higher maximum weight splits only a few columns.
  uses: []

sparser:
  id: << figure >>-weight
  where: Fig. << figure[-1] >>b
  says: >-
    The paper says that at an equal gap to capacity, random codes are always sparser than polar
    ones.
  printed: smaller
  found: The polar weight exponent is larger by at least << lead | f(".3f") >>.
  matters: The difference is the price of fast decoding.
  how: We try gap exponents from 0 to 1000.
  uses: [mu]

remark2:
  where: Remark 2
  says: >-
    The paper says that at a fixed rate, random codes with columns of weight $O(\log N')$ have an
    error rate that falls as a power of $N'$.
  printed: a negative power of $N'$
  found: >-
    We get the power << powers[0] | f(".2f") >> at $N$ = 1000, and << powers[-1] | f(".2f") >> at
    4000.
  matters: This is the sparsity that the polar constructions are measured against.
  how: >-
    We take BEC(1/2), the rate 0.4, $\delta = 1/2$, and $N$ = 1000, 2000 and 4000. The remark's own
    steps give the power $-1$ or less.
  uses: []

remark2-bound:
  where: Remark 2
  says: >-
    The paper bounds the error rate of all $n'$ random codewords by $4 e^{-N E_r}$, where $E_r$ is
    the exponent of one of them. In our example that is << promised | number >>.
  printed: << promised | number >> at $N$ = 2000
  found: Whatever the inner code, the error rate is at least << found | number >>.
  matters: >-
    <% if differs %>The factor $n'$ of the union bound is missing, and the remark's conclusion
    stands with it.<% else %>The remark's conclusion rests on this bound.<% endif %>
  how: We take BEC(1/2), the rate 0.4, $\delta = 1/2$, and $N$ = 1000, 2000 and 4000.
  uses: []
  kind: misprint

examples:
  where: Section V-A and Fig. 10
  says: >-
    In the paper's examples, DRS cuts 10111011 into 4 pieces where plain splitting needs 3, cuts
    00001111 into two pairs, and gives $G_2$ the rows 100 and 011.
  printed: 4 and 3; 00000011, 00001100, 100, 011
  found: >-
    We get << counts | listed >> pieces, the pairs << pieces[:2] | listed >>, and the rows
    << pieces[2:] | listed >>.
  matters: This tests our reading of Algorithm 1.
  how: The maximum weight is 2 for the columns, and 1 for $G_2$.
  uses: []

lemma18:
  where: Lemma 18
  says: >-
    The paper says that a column's number of DRS pieces depends on how often the encoder doubled its
    weight, and not on when.
  printed: equal counts
  found: We count the pieces after three steps from every start of length 4, for four maximum weights.
  matters: The rate loss of DRS is counted in this way.
  uses: []

equation18:
  where: Equation (18)
  says: The paper writes the rate loss of plain splitting as a sum over ranges of weight.
  printed: equality
  found: At $N = 8$ and $w = 2$ the sum is << theirs >>, and we count << ours >>.
  matters: >-
    <% if differs %>Its $<$ must be read as $\le$, or it misses the columns whose weight is a
    multiple of $w$. Nothing else changes.<% else %>The thresholds start from this sum.<% endif %>
  how: We try every $w$, up to $N = 128$.
  uses: []
  kind: misprint

lemma9:
  where: Lemma 9
  says: The paper rewrites the rate loss of plain splitting as a sum of binomial tails.
  printed: equality
  found: At $N = 8$ and $w = 2$ the sum is << theirs >>, and we count << ours >>.
  matters: This form is the first step to the threshold.
  how: We try every $w$, up to $N = 128$.
  uses: []
  kind: misprint

lemma10:
  where: Lemma 10
  says: The paper groups the terms of that sum by powers of two.
  printed: equality
  found: At $N = 8$ and $w = 2$ the sum is << theirs >>, and we count << ours >>.
  matters: The largest of these groups gives the threshold.
  how: We try every $w$ that is a power of two, up to $N = 128$.
  uses: []
  kind: misprint

equation47:
  where: Equation (47)
  says: The paper writes the rate loss of DRS as a sum over the column weights.
  printed: equality
  found: At $N = 8$ and $w = 2$ the sum is << theirs >>, and we count << ours >>.
  matters: The threshold of DRS is derived from this sum.
  how: We try every $w$ that is a power of two, up to $N = 128$.
  uses: []
  kind: misprint

epsilon-star:
  where: Proposition 12
  says: The paper puts the threshold $\epsilon^*$ of plain splitting at 0.085.
  printed: 0.085
  found: We get << value | f(".5f") >>.
  matters: Twice this number is what the paper's exponent 1.17 has above 1.
  how: We measure the slope of $\log\gamma$ between $n$ = 2000 and 4000, for $w = N^{0.6}$.
  uses: []

lambda-star:
  where: Proposition 19
  says: The paper puts the threshold $\lambda^*$ of DRS at 0.585.
  printed: 0.585
  found: We get << value | f(".5f") >>.
  matters: Twice this number is the paper's exponent 1.17.
  how: We measure the slope of $\log\gamma$ between $n$ = 2000 and 4000, for $w = N^{0.6}$.
  uses: []

lambda-dagger:
  where: Proposition 24
  says: The paper puts the threshold $\lambda^\dagger$ of A-DRS at 0.631.
  printed: 0.631
  found: We get << value | f(".5f") >>.
  matters: Twice this number is the paper's exponent 1.262.
  how: We measure the slope of $\log\gamma$ between $n$ = 2000 and 4000, for $w = N^{0.6}$.
  uses: []

equation21:
  where: Equation (21)
  says: >-
    For $w = N^{<< 0.5 + excess >>}$, just above the threshold, the paper gives the rate loss
    as $N^{<< theirs | f(".3f") >>}$.
  printed: << theirs | f(".3f") >> at $\epsilon'$ = << excess >>
  found: The exact counts give $N^{<< ours | f(".3f") >>}$.
  matters: This is how fast the rate loss vanishes.
  how: We extrapolate the slope of $\log\gamma$ from $n$ = 200, 400 and 800.
  uses: []

equation21-far:
  where: Equation (21)
  says: >-
    For $w = N^{<< 0.5 + excess >>}$, far above the threshold, the paper gives the rate loss
    as $N^{<< theirs | f(".3f") >>}$.
  printed: << theirs | f(".3f") >> at $\epsilon'$ = << excess >>
  found: The exact counts give $N^{<< ours | f(".3f") >>}$.
  matters: The threshold does not depend on this.
  how: We extrapolate the slope of $\log\gamma$ from $n$ = 200, 400 and 800.
  uses: []
  kind: error

equation21-below:
  where: Equation (21)
  says: >-
    For $w = N^{<< 0.5 + excess >>}$, below the threshold, the paper gives the rate loss as
    $N^{<< theirs | f(".3f") >>}$.
  printed: << theirs | f(".3f") >> at $\epsilon'$ = << excess >>
  found: The exact counts give $N^{<< ours | f(".3f") >>}$.
  matters: >-
    <% if differs %>The paper must mean the $\alpha$ of the largest term, and not the largest
    $\alpha$. The threshold stands.<% else %>This is how fast the rate loss grows.<% endif %>
  how: We extrapolate the slope of $\log\gamma$ from $n$ = 200, 400 and 800.
  uses: []
  kind: misprint

remark3:
  where: Remark 3
  says: The paper says that in the limit, DRS loses no more rate than plain splitting.
  printed: the same exponent
  found: >-
    For $w = 3 N^{0.6}$, where the two differ, their losses go as $N^{<< drs | f(".3f") >>}$
    and $N^{<< plain | f(".3f") >>}$.
  matters: Any difference would be the price of the fast decoder.
  uses: []

theorem14:
  where: Theorem 14
  says: >-
    The paper says that plain splitting to $(\log N')^{1+\epsilon}$ costs no rate in the limit, if
    $\epsilon > 0.17$ and $\beta$ is near enough to 1/2.
  printed: $\gamma \to 0$
  found: In our example the rate loss goes as $N^{<< slope | f(".3f") >>}$.
  matters: This is the paper's main exponent, 1.17.
  how: >-
    We take $\epsilon = 0.4$, $\beta = 0.45$ and $\delta = 0.11$. The theorem's error bound is
    Proposition 6.
  uses: []

theorem22:
  where: Theorem 22
  says: >-
    The paper says that DRS reaches capacity with $w = (\log N')^{2\lambda}$, for any $\beta <
    1/2$, $\lambda > \lambda^*$ and $\delta > 1 - 2\beta$.
  printed: $\gamma \to 0$
  found: >-
    With $\beta = 0.25$ and $\lambda = 0.6$, the rate loss goes as $N^{<< slope | f(".3f") >>}$ at
    best.
  matters: The exponent 1.17 is not at stake. The condition on $\delta$ is not needed, and more copies secure it.
  uses: []
  kind: error
  erratum:
    title: Theorems 22 and 26 need another condition on the number of codewords side by side
    corrected: >-
      Theorem 22 holds for every $\beta < 1/2$ and $\lambda > \lambda^*$ if $0 < \delta < 1 -
      \lambda^*/\lambda$ and the columns are split at the promised weight. The paper's condition $\delta >
      1 - 2\beta$ is not needed. Theorem 26 holds likewise, with $\lambda^\dagger$ in place of
      $\lambda^*$.
    demonstration: >-
      The promised weight is about $N^{\lambda(1-\delta)}$, but the proof splits at $N^\lambda$. For
      example, << example >>.
    survives: The exponents 1.17 and 1.262 survive, and so do Results 4 and 5.

theorem26:
  where: Theorem 26
  says: >-
    The paper says that A-DRS reaches capacity with $w = (\log N')^{2\lambda}$, for any $\beta
    < 1/2$ and $\lambda > \lambda^\dagger$. Its number of copies, fixed after (8) for the whole
    paper, again has $\delta > 1 - 2\beta$.
  printed: $\gamma \to 0$
  found: >-
    With $\beta = 0.25$ and $\lambda = 0.66$, the rate loss goes as $N^{<< tied | f(".3f") >>}$ at
    best. With $\delta = 0.02$, which that choice forbids, it goes as $N^{<< free | f(".3f") >>}$.
  matters: >-
    <% if differs %>It needs the correction of Theorem 22, and then its exponent 1.262 stands.<% else
    %>It gives the exponent 1.262.<% endif %>
  uses: []
  kind: error

lemma29:
  where: Lemma 29
  says: >-
    The paper says that splitting never raises the frame error rate of successive cancellation.
  printed: no increase
  found: >-
    For the (8, 4) code on BEC(1/2), $w = 5$ takes it from << erased[0] >> to << erased[1] >>, or
    from << guessed[0] >> to << guessed[1] >> if erased bits are guessed.
  matters: The proofs of Proposition 6 and Theorem 14 use this lemma.
  uses: []
  kind: error
  erratum:
    title: Splitting can raise a short code's frame error rate
    corrected: >-
      For $G_2$, a $w$ that is a power of two, and any symmetric channel, splitting makes no
      bit-channel worse. So the union bound does not rise. The frame error rate itself can rise even
      then, and for other $w$ a bit-channel can get worse.
    demonstration: >-
      Take the frame error rate of successive cancellation. For the (8, 4) code on BEC(1/2),
      $w = 5$ takes it from << erased[0] >> to << erased[1] >>, or from << guessed[0] >> to
      << guessed[1] >> if erased bits are guessed. On BSC(0.4), $w = 4$ takes it from
      << flipped[0] | f(".5f") >> to << flipped[1] | f(".5f") >>.
    survives: >-
      Theorem 14 survives, since it needs only the union bound and may round $w$ down to a power
      of two. Proposition 6 is left without a proof for other weights and kernels.

inequality40:
  where: Inequality (40)
  says: >-
    The proof of Lemma 29 ends on an inequality in six variables, which the paper says can be
    checked numerically.
  printed: an upper bound
  found: We try it at << points | f(",") >> points, on a grid and at random.
  matters: This tells whether a fault in the lemma lies in that last step or before it.
  uses: []

lemma5:
  where: Lemma 5
  says: >-
    The paper bounds the error rate of all $n'$ unsplit copies by $2^{-(\log N')^{\beta/E(G)}}$.
  printed: for large $n$
  found: >-
    For three kernels our union bounds are at most $2^{<< found | f(".0f") >>}$, where the lemma
    allows $2^{<< promised | f(".1f") >>}$ or more.
  matters: The whole construction needs so many copies to stay reliable together.
  how: >-
    We take BEC(1/2), the rate 1/4, $\beta = E(G)/2$ and $\delta = 0.55$. The kernels are $G_2$,
    $G_3^*$ and $G_4^*$, at $N \approx 60000$.
  uses: []

proposition6:
  where: Proposition 6
  says: The paper says that the split code keeps the error bound of the unsplit one.
  printed: $2^{-N^\beta}$
  found: >-
    For $G_2$ and maximum weights that are powers of two, we get at most $2^{<< found | f(".0f") >>}$, where
    the proposition allows $2^{<< promised | f(".1f") >>}$.
  matters: Theorem 14 needs only these weights. We leave other weights and kernels open.
  how: >-
    We take BEC(1/2), the rate 1/4, $\beta = E(G)/2$ and $\delta = 0.55$. We compute the union bound
    at $N = 2^{14}$.
  uses: []

lemma20:
  where: Lemma 20
  says: The paper says that on the BEC, no bit-channel of DRS is worse than the polar code's.
  printed: $Z_{G'} \le Z_G$
  found: We compute them all up to $N$ = 1024, for every $w$ and three erasure probabilities.
  matters: This lemma is what lets DRS inherit the polar code's error bound.
  how: The erasure probabilities are 0.1, 0.5 and 0.9.
  uses: []

remark5:
  where: Remark 5
  says: >-
    The paper says that $W_1$ has a smaller $Z$ than $W_2$, 0.7666 against 0.7702, but gives the
    first bit a larger one, 0.9147 against 0.9137.
  printed: 0.7666, 0.7702, 0.9147, 0.5904, 0.9137, 0.5932
  found: >-
    We get << z[0] | f(".5f") >> against << z[1] | f(".5f") >>, and << z[2] | f(".5f") >> against
    << z[4] | f(".5f") >>.
  matters: This example is the paper's reason for A-DRS.
  how: For the second bit we get << z[3] | f(".5f") >> and << z[5] | f(".5f") >>.
  uses: []

adrs-bit-channels:
  where: Section V-C
  says: The paper says that the bit-channels of A-DRS are those of the polar code.
  printed: the same
  found: >-
    We compare the $Z$ of every bit in six small codes, on BEC(1/2) and, where we can list all
    outputs, on BSC(0.11).
  matters: The paper's result for general channels rests on this.
  uses: []

adrs-submatrix:
  where: Proposition 25
  says: The paper says that the generator matrix of A-DRS is part of that of DRS.
  printed: a submatrix
  found: >-
    We compare the two up to $N = 128$, leaving out the random bits and the columns that carry
    nothing else.
  matters: On this reading, the column weight of A-DRS counts source bits only, and not random ones.
  uses: []

equation53:
  where: Equation (53)
  says: The paper counts the extra channel uses of A-DRS, and then bounds that count twice.
  printed: a count and two bounds
  found: At $N = 8$ and $w = 2$ the three numbers are << lines | listed >>.
  matters: The threshold 0.631 comes from the last bound.
  uses: []

equation52:
  where: Equation (52)
  says: The paper equates two sums for the extra decoding steps of A-DRS.
  printed: equality
  found: At $N = 8$ and $w = 2$ they are << lines | listed >>.
  matters: Proposition 23 needs only that the first is at most the second.
  uses: []
  kind: misprint

adrs-error-rate:
  where: Proposition 25
  says: The paper says that the polar code's bound on the error rate also bounds that of A-DRS.
  printed: bounded in the same way
  found: >-
    The union bound is << promised | f(".3f") >>. We measure << adrs.fer | f(".3f") >> for A-DRS, and
    << polar.fer | f(".3f") >> for the polar code.
  matters: The two error rates need not be equal, since the same bits may fail together or separately.
  how: We take $N = 256$, $k = 96$ and $w = 32$ on AWGN. The bound takes the LLRs to be Gaussian.
  uses: []

proposition23:
  where: Proposition 23
  says: The paper says that above its threshold, A-DRS decodes in $O(N \log N)$ steps.
  printed: the extra work vanishes
  found: >-
    For $w = N^{0.65}$ and at $n$ = << levels[0] >>, its decoder has << work | f(".4f") >>
    times as many wires as the polar code's.
  matters: Fast decoding is the reason to prefer these codes to random ones.
  how: We extrapolate that factor from $n$ = << levels | listed >>.
  uses: []
