package dev.hunch.internal.rewrite.analyse;

import dev.hunch.internal.rewrite.analyse.Source.Fresh;
import dev.hunch.internal.rewrite.footprint.Access;
import dev.hunch.internal.rewrite.footprint.Path;
import dev.hunch.internal.rewrite.footprint.ReadOnlyCollections;
import dev.hunch.internal.rewrite.read.Declined;
import java.lang.classfile.TypeKind;
import java.lang.constant.ClassDesc;
import java.lang.constant.ConstantDescs;
import java.util.Arrays;
import java.util.Iterator;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Analyses the known calls on the JDK's collections and builders, for {@link JdkCalls}. Each method
 * returns the call's result, or null if the call is a barrier.
 */
final class CollectionCalls {
  private final JdkCalls jdk;
  private final Heap heap;

  CollectionCalls(JdkCalls jdk, Heap heap) {
    this.jdk = jdk;
    this.heap = heap;
  }

  /**
   * Records an addition to a shared list or builder, which can wait until its iteration commits.
   */
  Value append(Class<?> type, Invocation call, Path path) {
    Site site = call.site();
    var _ = site.needsCopy("adds to " + path);
    site.calls(Step.Effect.APPEND, null);
    site.access(contentsOf(path), CellRange.FIELD, true, null);
    if (type == StringBuilder.class) {
      return call.receiver();
    }
    heap.publish(call.parameter(0), site);
    return Value.any(call.resultKind());
  }

  private static Access.Target contentsOf(Path path) {
    return new Access.Target(path, Access.Kind.COLLECTION, Object.class, null);
  }

  /** Records a read of a shared collection. Any write of the same collection is a barrier. */
  @Nullable Value read(Class<?> type, Invocation call, Path path) throws Declined {
    boolean keyed = call.type().parameterList().contains(ConstantDescs.CD_Object);
    if (!KnownMethods.READS.contains(call.name())) {
      return call.unknown();
    }
    if (keyed && !jdk.isValue(call.parameter(0), call.site())) {
      return call.unknownKey();
    }
    if (keyed && ReadOnlyCollections.callsElements(type) && !holdsValues(path, call.site())) {
      return call.unknown();
    }
    call.site().access(contentsOf(path), CellRange.FIELD, false, null);
    heap.readsViewOfArray |= type.getEnclosingClass() == Arrays.class;
    boolean byIndex = call.name().equals("get") && !keyed;
    Path.Step step = byIndex ? new Path.ElementAt(call.term(0)) : Path.Inside.COLLECTION;
    Value element = Value.at(path.then(step));
    element = byIndex ? element : element.or(Value.NULL);
    return switch (call.name()) {
      case "iterator", "values" -> viewOf(element, call.site());
      case "keySet" -> viewOf(keysOf(path), call.site());
      case "entrySet" -> {
        Source entry = new Fresh(call.site().place(), Map.Entry.class);
        heap.put(entry, "getKey", keysOf(path));
        heap.put(entry, "getValue", element);
        yield viewOf(Value.of(entry), call.site());
      }
      case "getOrDefault" -> element.or(call.parameter(1));
      default -> call.resultKind() == TypeKind.REFERENCE ? element : Value.any(call.resultKind());
    };
  }

  /** For an immutable set, whose elements can be replaced only with the set itself. */
  private boolean holdsValues(Path set, Site site) throws Declined {
    Path before = site.step().replaceableArgument;
    boolean holds = jdk.isValue(Value.at(set.then(Path.Inside.COLLECTION)), site);
    if (!set.isReplaceable()) {
      site.step().replaceableArgument = before;
    }
    return holds;
  }

  private static Value keysOf(Path map) {
    return Value.at(map.then(Path.Inside.KEYS)).or(Value.NULL);
  }

  /**
   * An iterator over a shared collection. A view of a shared map is treated as its own iterator.
   */
  private Value viewOf(Value elements, Site site) {
    Value view = heap.make(Iterator.class, site);
    heap.putElements(view, elements);
    return view;
  }

  /**
   * Analyses a call on a collection that the iteration has made. The collection's iterators, views
   * and entries are all treated as the collection itself.
   */
  @Nullable Value invokeOnOwn(Invocation call, Source own, boolean isSequence) throws Declined {
    String name = call.name();
    boolean ofShared = own instanceof Fresh fresh && fresh.type() == Iterator.class;
    if (!(KnownMethods.READS.contains(name) || KnownMethods.ON_OWN_COLLECTIONS.contains(name))
        || (ofShared && !KnownMethods.ON_SHARED_VIEWS.contains(name))) {
      return call.unknown();
    }
    boolean callsKey =
        !isSequence
            || name.equals("contains")
            || name.equals("remove")
            || name.equals("indexOf")
            || name.equals("lastIndexOf");
    for (int i = 0; i < call.type().parameterCount(); i++) {
      ClassDesc type = call.type().parameterType(i);
      if (!type.isPrimitive()) {
        if (!type.equals(ConstantDescs.CD_Object)) {
          return call.unknown();
        }
        if (callsKey
            && (i == 0 || name.equals("remove"))
            && !jdk.isValue(call.parameter(i), call.site())) {
          return call.unknownKey();
        }
        heap.putElements(call.receiver(), call.parameter(i));
      }
    }
    if (name.equals("entrySet")) {
      heap.putElements(call.receiver(), call.receiver());
    }
    if (call.type().returnType().equals(ConstantDescs.CD_Object)) {
      return heap.elementsOf(own).or(Value.NULL);
    }
    return call.resultKind() == TypeKind.REFERENCE ? call.receiver() : Value.any(call.resultKind());
  }
}
