package dev.hunch.bench.transactions.stamp.bayes;

import dev.hunch.Hunch;
import dev.hunch.bench.transactions.stamp.Application;
import java.lang.foreign.Arena;
import java.util.Locale;

/** Records, their tree, and the criterion by which networks are judged. */
record LearningProblem(Records records, AdTree tree, Criterion criterion)
    implements Application.Problem {
  @Override
  public String input() {
    return String.format(
        Locale.ROOT,
        "%,d generated records of %d variables",
        records.rows.length,
        records.variables);
  }

  @Override
  public Learning sequential() {
    return new Learning(this, new PlainNetwork(records.variables, tree, criterion), 1);
  }

  @Override
  public Learning transactional(Hunch hunch, int threads, Arena arena) {
    return new Learning(
        this, new TxNetwork(hunch, arena, records.variables, tree, criterion), threads);
  }
}
