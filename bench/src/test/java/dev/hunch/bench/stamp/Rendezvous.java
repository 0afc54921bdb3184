package dev.hunch.bench.stamp;

import java.lang.reflect.Proxy;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CountDownLatch;

/**
 * Makes threads overlap. Each is held after its first call on a shared structure, by which it takes
 * work, until all have made theirs.
 */
public final class Rendezvous {
  private final Set<Thread> arrived = ConcurrentHashMap.newKeySet();
  private final CountDownLatch missing;

  public Rendezvous(int threads) {
    missing = new CountDownLatch(threads);
  }

  /** Wraps {@code shared}, holding threads at the end of the method named {@code take}. */
  public <T> T at(String take, Class<T> type, T shared) {
    return type.cast(
        Proxy.newProxyInstance(
            type.getClassLoader(),
            new Class<?>[] {type},
            (_, method, arguments) -> {
              method.setAccessible(true);
              Object result = method.invoke(shared, arguments);
              if (method.getName().equals(take) && arrived.add(Thread.currentThread())) {
                missing.countDown();
                missing.await();
              }
              return result;
            }));
  }

  public boolean happened() {
    return missing.getCount() == 0;
  }
}
