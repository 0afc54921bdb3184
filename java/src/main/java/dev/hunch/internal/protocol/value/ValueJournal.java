package dev.hunch.internal.protocol.value;

import dev.hunch.internal.attempt.Running;
import dev.hunch.internal.attempt.View;
import dev.hunch.internal.buffer.BufferPool;
import dev.hunch.internal.buffer.FileLog;
import dev.hunch.internal.memory.Region;
import dev.hunch.internal.protocol.AliasGroup;
import dev.hunch.internal.protocol.Journal;
import dev.hunch.internal.protocol.Member;
import java.lang.invoke.VarHandle;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A chunk's journal under {@link ValueProtocol}: one {@link Binding} for each group it uses. */
public class ValueJournal extends Journal {
  /** Every view costs a little in every chunk, so more than this are made afresh each time. */
  public static final int VIEWS_KEPT = 64;

  final List<Binding> bindings = new ArrayList<>();
  final FileLog files;

  private final ValueProtocol protocol;
  private final BufferPool pool;
  private long chunk;
  private long snapshot;
  private boolean poolWasReset;
  private @Nullable Binding culprit;

  public ValueJournal(ValueProtocol protocol, BufferPool pool) {
    this.protocol = protocol;
    this.pool = pool;
    this.files = new FileLog(pool);
  }

  @Override
  public void begin(long chunk, long snapshot) {
    this.chunk = chunk;
    this.snapshot = snapshot;
    culprit = null;
    // Blocks that grew for an earlier loop may be what starves this one.
    boolean starved = overflowed() && !poolWasReset;
    if (starved) {
      poolWasReset = true;
      pool.clear();
    }
    if (starved || viewCount() == 0 || isOutdated() || viewCount() > VIEWS_KEPT) {
      discard();
      protocol.expected.forEach(this::of);
    }
    for (int i = 0; i < bindings.size(); i++) {
      bindings.get(i).buffer.clear();
    }
    files.clear();
  }

  @Override
  public void end() {
    for (int i = 0; i < bindings.size(); i++) {
      if (!bindings.get(i).group.mayBeFile) {
        bindings.get(i).buffer.prepareCommit(protocol.crew, chunk);
      }
    }
  }

  @Override
  public void discard() {
    forgetViews();
    bindings.clear();
    files.discard();
    pool.reclaim();
  }

  @Override
  protected View create(Region region) {
    Member member = protocol.aliases.memberOf(region);
    if (member == null) {
      throw Running.abandon();
    }
    AliasGroup group = member.group;
    View view = bindingOf(group).viewOf(region);
    return group.mayBeFile ? files.around(view) : view;
  }

  private Binding bindingOf(AliasGroup group) {
    for (Binding binding : bindings) {
      if (binding.group == group) {
        return binding;
      }
    }
    Binding binding = new Binding(group, pool, protocol.simd);
    bindings.add(binding);
    return binding;
  }

  @Override
  public boolean isStale() {
    // The plain loads that the stamps vouch for must not drift past the check.
    VarHandle.loadLoadFence();
    for (int i = 0; i < bindings.size(); i++) {
      Binding binding = bindings.get(i);
      if (binding.group.isReplaced()
          || (binding.strategy.readsInPlace() && binding.group.writtenSince(snapshot))) {
        culprit = binding;
        return true;
      }
    }
    return protocol.aliases.isIncomplete();
  }

  @Override
  public boolean isOutdated() {
    for (int i = 0; i < bindings.size(); i++) {
      Binding binding = bindings.get(i);
      if (binding.group.isReplaced()
          || binding.strategy != binding.group.habit.strategy()
          || binding.buffer.wantsRestart()) {
        return true;
      }
    }
    return false;
  }

  @Override
  public boolean isNearlyFull() {
    return usedBytes() > pool.limit() / 4;
  }

  @Override
  public long usedBytes() {
    long used = files.usedBytes();
    for (int i = 0; i < bindings.size(); i++) {
      used += bindings.get(i).buffer.usedBytes();
    }
    return used;
  }

  @Override
  public boolean overflowed() {
    for (int i = 0; i < bindings.size(); i++) {
      if (bindings.get(i).buffer.overflowed()) {
        return true;
      }
    }
    return files.overflowed();
  }

  @Override
  public boolean validate() {
    if (isStale()) {
      return false;
    }
    for (int i = 0; i < bindings.size(); i++) {
      if (!bindings.get(i).isValid(protocol.crew)) {
        culprit = bindings.get(i);
        return false;
      }
    }
    return true;
  }

  @Override
  public void commit() {
    for (int i = 0; i < bindings.size(); i++) {
      Binding binding = bindings.get(i);
      if (binding.buffer.hasWrites()) {
        binding.group.members.getFirst().announceWrites(chunk);
        if (!binding.group.mayBeFile) {
          binding.buffer.commit(protocol.crew);
        }
      }
    }
    files.commit();
  }

  @Override
  public void blame() {
    if (culprit != null) {
      culprit.group.habit.squashes++;
    }
  }

  @Override
  public void review() {
    boolean measure = protocol.habits.countChunk();
    for (int i = 0; i < bindings.size(); i++) {
      bindings.get(i).review(measure);
    }
  }
}
