package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.analyse.Source.Shared;
import dev.hunch.internal.rewrite.analyse.Source.Slice;
import dev.hunch.internal.rewrite.footprint.Access.Kind;
import dev.hunch.internal.rewrite.footprint.Access.Target;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.Segments;
import dev.hunch.internal.rewrite.footprint.Term;
import dev.hunch.internal.rewrite.footprint.Term.Operator;
import dev.hunch.internal.rewrite.footprint.Term.Range;
import java.lang.classfile.TypeKind;
import java.lang.constant.ConstantDescs;
import java.lang.foreign.MemoryLayout;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.VarHandle;
import org.jspecify.annotations.Nullable;

/**
 * Analyses calls on segments, layouts and the handles of layouts. Each method returns the call's
 * result, or null if the call is a barrier.
 */
final class SegmentCalls {
  private static final Term ANY_SIZE = new Range(0, Long.MAX_VALUE);

  private final Analysis analysis;

  SegmentCalls(Analysis analysis) {
    this.analysis = analysis;
  }

  /** These types are sealed, so a call on one always reaches the JDK's code. */
  static boolean serves(Class<?> owner) {
    return owner == VarHandle.class
        || (owner.getPackageName().equals("java.lang.foreign")
            && (owner == MemorySegment.class || MemoryLayout.class.isAssignableFrom(owner)));
  }

  /** Whether a call reads or writes one primitive. Its second parameter is the offset or index. */
  static boolean isAccess(Invocation call) {
    return switch (call.name()) {
      case "get", "set", "getAtIndex", "setAtIndex" ->
          call.owner() == MemorySegment.class && cellOf(call) != TypeKind.REFERENCE;
      default -> false;
    };
  }

  private static TypeKind cellOf(Invocation call) {
    return call.name().startsWith("get")
        ? call.resultKind()
        : TypeKind.from(call.type().parameterList().getLast());
  }

  @Nullable Value invoke(Invocation call) {
    if (call.owner() == VarHandle.class) {
      return invokeHandle(call);
    }
    Site site = call.site();
    if (call.hasReceiver()) {
      site.use(call.receiver(), call.owner());
    }
    if (call.name().equals("byteSize")) {
      return Value.of(sizeOf(call.receiver()));
    }
    if (isAccess(call)) {
      TypeKind cell = cellOf(call);
      Term width = Term.of(Segments.widthOf(cell));
      Term offset = call.name().endsWith("AtIndex") ? call.term(1).times(width) : call.term(1);
      Path layout = call.parameter(0).onlyPath();
      if (layout == null) {
        site.mayThrow();
      }
      touch(call.receiver(), offset, width, call.name().startsWith("set"), layout, site);
      return Value.any(call.resultKind());
    }
    call.mayAllocate();
    if (call.owner() == MemorySegment.class) {
      return invokeInBulk(call);
    }
    site.mayThrow();
    return KnownMethods.ON_LAYOUTS.contains(call.name()) ? Value.IMMUTABLE : call.unknown();
  }

  private @Nullable Value invokeInBulk(Invocation call) {
    Site site = call.site();
    String name = call.name();
    if (name.equals("asSlice")) {
      return slice(call);
    }
    site.mayThrow();
    if (name.equals("ofArray")) {
      return call.parameter(0).isOwn() ? call.parameter(0) : call.unknown();
    }
    if (name.equals("fill") || name.equals("copyFrom")) {
      if (name.equals("copyFrom")) {
        touch(call.parameter(0), Range.ZERO, sizeOf(call.parameter(0)), false, null, site);
      }
      touch(call.receiver(), Range.ZERO, sizeOf(call.receiver()), true, null, site);
      return call.receiver();
    }
    return name.equals("copy") ? copy(call) : call.unknown();
  }

  /**
   * Analyses {@code MemorySegment.copy}. Its source and its destination are each a segment and an
   * offset, with or without a layout, or an array and an index.
   */
  private Value copy(Invocation call) {
    Site site = call.site();
    int count = call.type().parameterCount();
    Term length = call.term(count - 1);
    int at = 0;
    for (boolean writes : new boolean[] {false, true}) {
      Value memory = call.parameter(at);
      if (call.type().parameterType(at).equals(ConstantDescs.CD_Object)) {
        CellRange range = CellRange.from(call.term(at + 1), length);
        if (writes) {
          analysis.heap.storeElements(memory, range, TypeKind.BYTE, Value.NONE, site);
        } else {
          var _ = analysis.heap.loadElements(memory, range, TypeKind.BYTE, site);
        }
        at += 2;
      } else if (call.type().parameterType(at + 1).isPrimitive()) {
        touch(memory, call.term(at + 1), length, writes, null, site);
        at += 2;
      } else {
        touch(
            memory,
            call.term(at + 2),
            length.times(sizeOf(call.parameter(at + 1))),
            writes,
            null,
            site);
        at += 3;
      }
    }
    return Value.NONE;
  }

  private static Term sizeOf(Value memory) {
    Value size = null;
    for (Source source : memory.sources()) {
      size = Value.either(size, Value.of(sizeOf(source)));
    }
    return size == null ? ANY_SIZE : size.term();
  }

  private static Term sizeOf(Source source) {
    if (source instanceof Shared(Path path) && !path.equals(Path.ANYWHERE)) {
      return new Term.Input(path, true);
    }
    return source instanceof Slice slice ? slice.size() : ANY_SIZE;
  }

  private static Value slice(Invocation call) {
    Term offset = call.term(0);
    int count = call.type().parameterCount();
    boolean byLayout = count == 2 && !call.type().parameterType(1).isPrimitive();
    if (byLayout || count == 3) {
      // These overloads also check the alignment.
      call.site().mayThrow();
    }
    Value slices = Value.NONE;
    for (Source source : call.receiver().sources()) {
      Term rest = sizeOf(source).minus(offset);
      Term size = count == 1 ? rest : byLayout ? sizeOf(call.parameter(1)) : call.term(1);
      call.site().throwsIfNegative(offset);
      call.site().throwsIfNegative(size);
      call.site().throwsIfNegative(count == 1 ? Range.ZERO : rest.minus(size));
      if (source instanceof Shared(Path path)) {
        slices = slices.or(Value.of(new Slice(path, offset, size)));
      } else if (source instanceof Slice whole) {
        slices = slices.or(Value.of(new Slice(whole.path(), whole.offset().plus(offset), size)));
      } else {
        slices = slices.or(Value.of(source));
      }
    }
    return slices;
  }

  /** Records an access of {@code bytes} at an offset in a segment or a slice. */
  void touch(
      Value segment, Term offset, Term bytes, boolean writes, @Nullable Path layout, Site site) {
    CellRange cells = CellRange.from(offset, bytes);
    for (Source source : segment.sources()) {
      if (source instanceof Shared(Path path)) {
        record(path, cells, writes, layout, site);
      } else if (source instanceof Slice(Path path, Term start, Term size)) {
        // An access outside the slice throws, and touches nothing.
        Term limit = size.minus(Range.ONE);
        site.throwsIfNegative(offset);
        site.throwsIfNegative(limit.minus(cells.last()));
        Term first = start.plus(Term.of(Operator.AT_LEAST, true, offset, Range.ZERO));
        Term last = start.plus(Term.of(Operator.AT_MOST, true, cells.last(), limit));
        record(path, new CellRange(first, last, cells.width()), writes, layout, site);
      } else {
        analysis.heap.touchElements(source, writes, site);
      }
    }
  }

  private void record(
      Path path, CellRange cells, boolean writes, @Nullable Path layout, Site site) {
    Target target = new Target(path, Kind.BYTES, MemorySegment.class, null);
    // A linked object may be a slice, whose offset is not known.
    CellRange known = path.equals(Path.ANYWHERE) ? CellRange.ALL : cells;
    if (writes) {
      analysis.heap.write(target, known, layout, site);
    } else {
      site.access(target, known, false, layout);
    }
  }

  /** Analyses a plain access through a constant layout handle, by segment, base and any indices. */
  private @Nullable Value invokeHandle(Invocation call) {
    boolean writes = call.name().equals("set");
    Path path = call.hasReceiver() ? call.receiver().onlyPath() : null;
    LayoutHandle handle =
        path != null
                && (writes || call.name().equals("get"))
                && Path.STATICS.equals(path.parent())
                && path.step() instanceof Path.FieldOf constant
            ? LayoutHandle.in(constant.field(), analysis.files)
            : null;
    int coordinates = call.type().parameterCount() - (writes ? 1 : 0);
    if (handle == null || coordinates != 2 + handle.strides().size()) {
      return call.unknown();
    }
    for (int i = 1; i < call.type().parameterCount(); i++) {
      if (!call.type().parameterType(i).isPrimitive()) {
        return call.unknown();
      }
    }
    Term offset = call.term(1).plus(Term.of(handle.offset()));
    for (int i = 0; i < handle.strides().size(); i++) {
      offset = offset.plus(call.term(2 + i).times(Term.of(handle.strides().get(i))));
    }
    // The handle checks the bounds and the alignment of the whole layout.
    call.site().mayThrow();
    call.site().step().handle = handle;
    touch(call.parameter(0), offset, Term.of(handle.width()), writes, null, call.site());
    return call.resultKind() == TypeKind.REFERENCE ? Value.IMMUTABLE : Value.any(call.resultKind());
  }
}
