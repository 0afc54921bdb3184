package dev.hunch.internal.rewrite.emit;

import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.buffer.chunk.AccessLog;
import dev.hunch.internal.buffer.chunk.AccessSite;
import dev.hunch.internal.buffer.chunk.ChunkBuffer;
import dev.hunch.internal.buffer.chunk.Copy;
import dev.hunch.internal.buffer.chunk.RewrittenBody;
import dev.hunch.internal.rewrite.analyse.Trace;
import dev.hunch.internal.rewrite.plan.Plan;
import dev.hunch.internal.rewrite.plan.Variant;
import dev.hunch.internal.rewrite.read.Declined;
import java.lang.classfile.CodeBuilder;
import java.util.List;

/** Defines the copy of a loop's body, which runs a chunk in a {@link ChunkBuffer}. */
public final class ChunkRewriter extends Rewriter {
  final Plan plan;
  final Variant variant;
  final Sites sites = new Sites();

  private ChunkRewriter(Plan plan, Variant variant) {
    super(ChunkBuffer.class, plan.dispatches, plan.copies);
    this.variant = variant;
    this.plan = plan;
  }

  public static Copy rewrite(Plan plan, BodyKind kind, Variant variant) throws Declined {
    try {
      return new ChunkRewriter(plan, variant).rewrite(kind);
    } catch (ReflectiveOperationException | LinkageError | IllegalArgumentException refused) {
      throw refusal(refused);
    }
  }

  private Copy rewrite(BodyKind kind) throws Declined, ReflectiveOperationException {
    NestClass main = declareMethods(plan.call).home;
    if (variant.isWriteOnly(plan.groups.of(plan.call.reads))) {
      throw new Declined("every iteration reads its item");
    }
    int itemSite = BulkSite.siteOf(plan.call.reads, false, plan.groups, main, sites);
    if (sites.all.size() > AccessLog.MAX_SITES) {
      throw new Declined("it accesses the memory that it writes in too many places");
    }
    Routine iteration = declareCall(plan.call, kind, main);
    boolean hidesWrites = plan.groups.isStepwise && sites.hasFilter();
    Object entry = define(main, new EntryPoints(kind, iteration, sites, hidesWrites, itemSite));
    link();
    return new Copy(
        (RewrittenBody) entry,
        sites.all.toArray(new AccessSite[0]),
        sites.format(),
        List.copyOf(sites.barriers),
        sites.cached.size(),
        sites.workArrays(),
        List.copyOf(sites.partials),
        sites.pendingRanges,
        plan.groups.isStepwise,
        kind.hasTx);
  }

  @Override
  MethodRewriter rewriterOf(Trace trace, NestClass home) {
    return new ChunkMethod(this, trace, home);
  }

  @Override
  void emitBarrier(CodeBuilder code, String description, int buffer) {
    sites.barrier(code, description, buffer);
  }
}
