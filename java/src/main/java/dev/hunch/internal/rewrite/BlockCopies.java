package dev.hunch.internal.rewrite;

import dev.hunch.internal.atomic.BlockCode.Ways;
import dev.hunch.internal.atomic.BlockCopy;
import dev.hunch.internal.atomic.BlockEntry;
import dev.hunch.internal.attempt.BodyKind;
import dev.hunch.internal.jit.ClassSwitch;
import dev.hunch.internal.memory.WrappedTypes;
import dev.hunch.internal.rewrite.analyse.Findings;
import dev.hunch.internal.rewrite.emit.BlockRewriter;
import dev.hunch.internal.rewrite.footprint.Footprint;
import dev.hunch.internal.rewrite.plan.BlockDispatches;
import dev.hunch.internal.rewrite.plan.Replaceable;
import dev.hunch.internal.rewrite.read.ClassFileCheck;
import dev.hunch.internal.rewrite.read.ClassFiles;
import dev.hunch.internal.rewrite.read.Declined;
import dev.hunch.internal.rewrite.read.Lambdas;
import dev.hunch.internal.settings.Settings;
import org.jspecify.annotations.Nullable;

/** Makes the copy of an atomic block for each of its footprints, and any entry. Immutable. */
final class BlockCopies {
  private final BodyKind kind;
  private final boolean isTrusted;
  private final boolean trustsClassFiles;
  private final int entryKey;

  BlockCopies(BodyKind kind, Settings settings) {
    this.kind = kind;
    this.isTrusted = settings.sideEffects() == Settings.SideEffects.TRUST;
    this.trustsClassFiles = settings.trustsClassFiles();
    this.entryKey = settings.blockEntryKey();
  }

  /** Null if the block cannot be copied, or would not gain by that. It then runs unchanged. */
  @Nullable BlockCopy copyOf(Class<?> bodyClass, Findings findings, ClassFiles files) {
    // A trusted block is not checked before it runs, so its copy must suit any objects.
    if (findings.obstacle() != null || (isTrusted && !findings.footprint().holdsForAllObjects())) {
      return null;
    }
    try {
      BlockDispatches calls = new BlockDispatches(findings.call(), isTrusted);
      if (!trustsClassFiles) {
        ClassFileCheck.require(files);
      }
      BlockEntry.Terms terms = termsOfEntry(bodyClass, findings.footprint());
      // A barrier makes a trusted block repeat its stores, and its first runs are the likeliest to
      // meet one.
      boolean startsRested = isTrusted && calls.reachesUnclean(findings.call());
      return BlockRewriter.rewrite(findings.call(), calls, kind, terms, startsRested);
    } catch (Declined declined) {
      return null;
    }
  }

  /** How a block that is not trusted may run, given its copy if it has one. */
  static Ways waysOf(Findings findings, @Nullable BlockCopy copy) {
    String whySerial = findings.footprint().barrier;
    Replaceable replaceable = Replaceable.in(findings.call());
    if (whySerial == null && replaceable != null && (copy == null || !replaceable.canBeTested())) {
      whySerial = replaceable.description();
    }
    return new Ways(copy, whySerial, /* isCopyOnly= */ replaceable != null);
  }

  /** Null if the block is to have no entry. */
  private BlockEntry.@Nullable Terms termsOfEntry(Class<?> bodyClass, Footprint footprint) {
    int unlessWrapped = isTrusted ? 0 : footprint.directTypes;
    boolean getsEntry =
        entryKey >= 0
            && !kind.isLoop()
            && Lambdas.isLambda(bodyClass)
            && ClassSwitch.mayKeep(bodyClass)
            && footprint.holdsForAllObjects()
            && footprint.awaited.isEmpty()
            && !WrappedTypes.includeAny(unlessWrapped);
    return getsEntry
        ? new BlockEntry.Terms(bodyClass, entryKey, unlessWrapped, !trustsClassFiles)
        : null;
  }
}
