package dev.hunch.internal.protocol.owner;

import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.protocol.AliasGroup;
import dev.hunch.internal.protocol.CostModel;
import dev.hunch.internal.protocol.value.ValueProtocol;

/**
 * The {@code adaptive} protocol, after the buffering integration of MUTLS (Cao and Verbrugge).
 *
 * <pre>
 *   read-only  --a write-->  address-owner  --a conflict-->  page-table
 * </pre>
 *
 * <p>The middle step is open only while the {@link CostModel} says that it pays.
 */
public final class AdaptiveProtocol extends OwnerProtocol {
  final CostModel costs;

  public AdaptiveProtocol(ValueProtocol lazy, BufferPool shared) {
    super(lazy, shared);
    this.costs = lazy.habits.costs;
  }

  @Override
  boolean wantsEager() {
    return costs.favoursEager();
  }

  @Override
  boolean suitsOwning(AliasGroup group) {
    for (int i = 0; i < group.members.size(); i++) {
      if (group.members.get(i).contested) {
        return false;
      }
    }
    return !group.habit.strategy().readsInPlace() && super.suitsOwning(group);
  }

  @Override
  OwnerJournal createJournal(BufferPool pool) {
    return new AdaptiveJournal(this, pool);
  }

  @Override
  public void maintain() {
    costs.countChunk();
    super.maintain();
  }
}
