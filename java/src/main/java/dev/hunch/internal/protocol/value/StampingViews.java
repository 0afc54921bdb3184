package dev.hunch.internal.protocol.value;

import dev.hunch.internal.attempt.PlainView;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.Habit;
import dev.hunch.internal.protocol.HeadViews;
import dev.hunch.internal.protocol.Member;
import java.util.ArrayList;
import java.util.List;

/** The head's views under {@link ValueProtocol}: plain, once the array bears the chunk's stamp. */
public final class StampingViews extends HeadViews {
  private final ValueProtocol protocol;
  private final List<StampingView> views = new ArrayList<>();
  private long chunk;

  public StampingViews(ValueProtocol protocol) {
    this.protocol = protocol;
  }

  @Override
  public void begin(long chunk) {
    this.chunk = chunk;
    if (viewCount() > ValueJournal.VIEWS_KEPT) {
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
  protected View create(Region region) {
    Member member = protocol.aliases.memberOf(region);
    if (member == null) {
      return new PlainView(region);
    }
    StampingView view = new StampingView(member);
    view.begin();
    views.add(view);
    return view;
  }

  private final class StampingView extends View {
    private final Member member;

    StampingView(Member member) {
      super(member.region, true);
      this.member = member;
    }

    /** An array that is usually written is stamped at once, which keeps calls out of the body. */
    void begin() {
      plainWrites = !member.group.habit.strategy().readsInPlace();
      if (plainWrites) {
        member.announceWrites(chunk);
      }
    }

    @Override
    public void write(int op, long offset, long operand) {
      if (!plainWrites) {
        Habit habit = member.group.habit;
        habit.sawFirstWrite();
        habit.sawWritingChunk();
        member.announceWrites(chunk);
        plainWrites = true;
      }
      region.apply(op, offset, operand);
    }
  }
}
