package dev.hunch.internal.protocol.keyed;

import dev.hunch.internal.attempt.Mode;
import dev.hunch.internal.attempt.PlainView;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Op;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.HeadViews;
import dev.hunch.internal.protocol.value.ValueJournal;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;

/** The head's views under a {@link KeyedProtocol}, which is told of every write. */
final class ReportingViews extends HeadViews {
  private final KeyedProtocol<?> protocol;
  private final List<KeySpace> spaces = new ArrayList<>();
  private long chunk;

  ReportingViews(KeyedProtocol<?> protocol) {
    this.protocol = protocol;
  }

  /** In the sequential loop's kernel, these writes would slow that loop by half for good. */
  @Override
  public Mode mode() {
    return Mode.WATCHED;
  }

  @Override
  public void begin(long chunk) {
    this.chunk = chunk;
    KeyedJournal squashed = protocol.journalOf(chunk);
    if (squashed != null) {
      squashed.withdraw();
    }
    protocol.open(chunk);
    if (viewCount() == 0 || viewCount() > ValueJournal.VIEWS_KEPT || isOutdated()) {
      forgetViews();
      spaces.clear();
      protocol.run.expected().forEach(this::of);
    }
  }

  private boolean isOutdated() {
    boolean outdated = false;
    for (int i = 0; i < spaces.size(); i++) {
      outdated |= spaces.get(i).group.isReplaced();
    }
    return outdated;
  }

  @Override
  protected View create(Region region) {
    KeySpace space = protocol.spaceOf(region);
    if (space == null) {
      return new PlainView(region);
    }
    spaces.add(space);
    return new ReportingView(region, space);
  }

  private final class ReportingView extends View {
    private final KeySpace space;
    private final long start;

    ReportingView(Region region, KeySpace space) {
      super(region, true);
      this.space = space;
      this.start = space.group.span.offsetOf(region);
    }

    @Override
    public void write(int op, long offset, long operand) {
      long at = start + offset;
      long last = space.keyOf(at + Op.width(op) - 1);
      space.announceWriter(chunk);
      for (long key = space.keyOf(at); key <= last; key++) {
        protocol.aboutToWrite(key);
      }
      // A reader that sees the store must also see its report.
      VarHandle.storeStoreFence();
      region.apply(op, offset, operand);
      protocol.wroteInPlace(space, at, Op.width(op));
    }
  }
}
