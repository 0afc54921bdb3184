package dev.hunch.bench.transactions.stamp.bayes;

import dev.hunch.bench.transactions.Threads;
import dev.hunch.bench.transactions.WrongAnswerException;
import dev.hunch.bench.transactions.stamp.Application;
import java.util.Arrays;
import java.util.Locale;

/**
 * One run of the search, from the empty network. It is the same for either kind of {@link Network}.
 */
record Learning(LearningProblem problem, Network network, int threads) implements Application.Run {
  /**
   * A move can make another possible at a variable that had none, so rounds repeat until one gains
   * nothing.
   */
  @Override
  public void solve() {
    long before;
    do {
      before = network.gained();
      for (int variable = 0; variable < problem.records().variables; variable++) {
        network.push(Move.visit(variable));
      }
      Threads.run(threads, _ -> climb());
    } while (network.gained() != before);
  }

  /** Counts from the records themselves, so that the tree is checked too. */
  @Override
  public String check() {
    long[] parents = network.parents();
    var checker = new HillClimber(problem.records(), problem.criterion(), parents);
    for (int variable = 0; variable < parents.length; variable++) {
      if (checker.leadsTo(variable, parents[variable])) {
        throw new WrongAnswerException("variable " + variable + " is its own ancestor");
      }
      if (Long.bitCount(parents[variable]) > problem.criterion().mostParents) {
        throw new WrongAnswerException("variable " + variable + " has too many parents");
      }
    }
    long start =
        new HillClimber(problem.records(), problem.criterion(), new long[parents.length]).score();
    long score = checker.score();
    if (score != start + network.gained()) {
      throw new WrongAnswerException("the gains of the moves do not add up to the score");
    }
    for (int variable = 0; variable < parents.length; variable++) {
      if (checker.bestMove(variable) != null) {
        throw new WrongAnswerException("variable " + variable + " could have better parents");
      }
    }
    return String.format(
        Locale.ROOT,
        "edges: %d, score %,.1f, up from %,.1f",
        Arrays.stream(parents).map(Long::bitCount).sum(),
        (double) score / Criterion.UNITS_PER_NAT,
        (double) start / Criterion.UNITS_PER_NAT);
  }

  private void climb() {
    for (Move move; (move = network.pop()) != null; ) {
      network.apply(move);
      Move following = network.bestMove(move.to());
      if (following != null) {
        network.push(following);
      }
    }
  }
}
