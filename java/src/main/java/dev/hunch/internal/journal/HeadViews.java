package dev.hunch.internal.journal;

import dev.hunch.internal.attempt.PlainView;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.memory.ArrayData;
import java.util.ArrayList;
import java.util.List;

/**
 * The views of a chunk that runs in place as head. They stamp an array with the chunk's number
 * before its first write, and otherwise access memory directly.
 */
public final class HeadViews extends Views {
  private final ValueProtocol protocol;
  private final List<StampingView> views = new ArrayList<>();
  private long chunk;

  public HeadViews(ValueProtocol protocol) {
    this.protocol = protocol;
  }

  public void begin(long chunk) {
    this.chunk = chunk;
    if (viewCount() > Journal.VIEWS_KEPT) {
      discard();
    }
    for (int i = 0; i < views.size(); i++) {
      views.get(i).begin();
    }
    if (viewCount() == 0) {
      protocol.expected.forEach(this::of);
    }
  }

  private void discard() {
    forgetViews();
    views.clear();
  }

  @Override
  protected View create(ArrayData data) {
    TrackedArray tracked = protocol.aliases.trackedArrayOf(data);
    if (tracked == null) {
      return new PlainView(data);
    }
    StampingView view = new StampingView(tracked);
    view.begin();
    views.add(view);
    return view;
  }

  private final class StampingView extends View {
    private final TrackedArray tracked;

    StampingView(TrackedArray tracked) {
      super(tracked.data, true);
      this.tracked = tracked;
    }

    /** Stamps an array that is usually written at once, so that the body's writes need no call. */
    void begin() {
      plainWrites = !tracked.group.accessProfile.strategy().readsInPlace();
      if (plainWrites) {
        tracked.announceWrites(chunk);
      }
    }

    @Override
    public void write(int op, long offset, long operand) {
      if (!plainWrites) {
        AccessProfile profile = tracked.group.accessProfile;
        profile.sawFirstWrite();
        profile.sawWritingChunk();
        tracked.announceWrites(chunk);
        plainWrites = true;
      }
      data.apply(op, offset, operand);
    }
  }
}
