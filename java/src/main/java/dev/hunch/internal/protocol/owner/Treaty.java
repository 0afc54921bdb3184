package dev.hunch.internal.protocol.owner;

import dev.hunch.internal.protocol.AliasGroup;
import dev.hunch.internal.protocol.Aliases;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Predicate;

/**
 * Which arrays are written in place. All chunks must agree on that, the head too, so an array is
 * decided by whoever meets it first, and only a rollback brings a new treaty. Thread-safe.
 */
public final class Treaty {
  /** Whether any array may be owned. If not, the head's reads need no watching. */
  public final boolean eager;

  private final Aliases aliases;
  private final int merges;
  private final Predicate<AliasGroup> suitsOwning;

  /** Added to under the treaty's lock. */
  private final List<Territory> territories = new CopyOnWriteArrayList<>();

  Treaty(boolean eager, Aliases aliases, Predicate<AliasGroup> suitsOwning) {
    this.eager = eager;
    this.aliases = aliases;
    this.merges = aliases.merges();
    this.suitsOwning = suitsOwning;
  }

  synchronized Territory territoryOf(AliasGroup group) {
    for (Territory territory : territories) {
      if (territory.group == group) {
        return territory;
      }
    }
    Territory added = new Territory(territories.size(), group, suitsOwning.test(group));
    territories.add(added);
    return added;
  }

  Territory territoryOf(long key) {
    return territories.get(Territory.ordinalOf(key));
  }

  /** Whether an array has turned up that could reach an owned word without meeting its owner. */
  boolean isBroken() {
    return eager && (aliases.merges() != merges || aliases.isIncomplete());
  }

  /** Whether it is broken, or some array would now be decided the other way. */
  boolean isOutdated() {
    for (int i = 0; i < territories.size(); i++) {
      Territory territory = territories.get(i);
      if (territory.owned != suitsOwning.test(territory.group)) {
        return true;
      }
    }
    return isBroken();
  }
}
