package dev.hunch.internal.protocol.owner;

import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.value.StampingViews;

/**
 * The head's views under {@link OwnerProtocol}. It claims words as any chunk does, since a later
 * one may have written them, but it keeps no shadow and wins every conflict.
 */
final class OwnerHeadViews extends StampingViews {
  private final OwnerProtocol protocol;
  private final Claimant claimant;
  private Treaty treaty;
  private long chunk;

  OwnerHeadViews(OwnerProtocol protocol) {
    super(protocol.lazy);
    this.protocol = protocol;
    this.claimant = new Claimant(protocol);
    this.treaty = protocol.treaty();
  }

  @Override
  public void begin(long chunk) {
    this.chunk = chunk;
    catchUp();
    super.begin(chunk);
  }

  @Override
  public Mode mode() {
    return treaty.eager ? Mode.WATCHED : Mode.HEAD;
  }

  private void catchUp() {
    claimant.begin(protocol.base(), chunk, chunk);
    if (treaty != protocol.treaty()) {
      treaty = protocol.treaty();
      discard();
    }
  }

  private void rollBackOthers() {
    protocol.scheduler().requireHeadroom();
    // The kernel that is running may not watch reads, so only between chunks can a run turn eager.
    protocol.rollBack(treaty.eager);
    catchUp();
  }

  @Override
  protected View create(Region region) {
    while (treaty.eager) {
      Territory territory = protocol.territoryOf(region, treaty);
      if (territory != null) {
        return territory.owned ? new HeadView(region, territory) : super.create(region);
      }
      rollBackOthers();
    }
    return super.create(region);
  }

  private final class HeadView extends OwnedView {
    private final Treaty madeUnder = treaty;

    HeadView(Region region, Territory territory) {
      super(region, territory, claimant, protocol.table);
    }

    @Override
    public long read(long offset, int width, long loaded) {
      return win(offset, width, false)
          ? region.load(offset, width)
          : of(region).read(offset, width, region.load(offset, width));
    }

    @Override
    public void write(int op, long offset, long operand) {
      if (win(offset, Op.width(op), true)) {
        region.apply(op, offset, operand);
      } else {
        of(region).write(op, offset, operand);
      }
    }

    /**
     * Claims a cell, unless a new treaty has replaced this view. It ends because chunks restart
     * only so many times.
     */
    private boolean win(long offset, int width, boolean write) {
      while (madeUnder == treaty) {
        if (claim(offset, width, write)) {
          return true;
        }
        rollBackOthers();
      }
      return false;
    }
  }
}
