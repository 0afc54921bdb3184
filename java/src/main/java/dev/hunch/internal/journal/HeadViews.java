package dev.hunch.internal.journal;

import dev.hunch.internal.attempt.PlainView;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.attempt.Views;
import dev.hunch.internal.memory.ArrayData;
import java.util.ArrayList;
import java.util.List;

/** The head's views under {@link ValueProtocol}: plain, once the array bears the chunk's stamp. */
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
    TrackedArray trackedArray = protocol.aliases.trackedArrayOf(data);
    if (trackedArray == null) {
      return new PlainView(data);
    }
    StampingView view = new StampingView(trackedArray);
    view.begin();
    views.add(view);
    return view;
  }

  private final class StampingView extends View {
    private final TrackedArray trackedArray;

    StampingView(TrackedArray trackedArray) {
      super(trackedArray.data, true);
      this.trackedArray = trackedArray;
    }

    /** An array that is usually written is stamped at once, which keeps calls out of the body. */
    void begin() {
      plainWrites = !trackedArray.group.accessProfile.strategy().readsInPlace();
      if (plainWrites) {
        trackedArray.announceWrites(chunk);
      }
    }

    @Override
    public void write(int op, long offset, long operand) {
      if (!plainWrites) {
        AccessProfile accessProfile = trackedArray.group.accessProfile;
        accessProfile.sawFirstWrite();
        accessProfile.sawWritingChunk();
        trackedArray.announceWrites(chunk);
        plainWrites = true;
      }
      data.apply(op, offset, operand);
    }
  }
}
