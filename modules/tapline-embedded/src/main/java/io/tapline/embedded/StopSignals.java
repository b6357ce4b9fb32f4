package io.tapline.embedded;

import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandleProxies;
import java.lang.invoke.MethodHandles;
import java.lang.invoke.MethodType;
import java.lang.reflect.Method;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C and SIGTERM into a request to stop; a second one ends the process at once. A shutdown hook would not
 * do: Flink's own hooks take the cluster apart while ours still waits for the savepoint.
 */
public final class StopSignals implements AutoCloseable {
    private static final int INTERRUPTED = 130;

    private final CountDownLatch requested = new CountDownLatch(1);
    private final Map<Object, Object> replaced = new HashMap<>();
    private final Method handle;

    /** Listens until closed. */
    public StopSignals() throws ReflectiveOperationException {
        // By reflection, because javac warns of sun.misc and cannot be told not to.
        Class<?> signalType = Class.forName("sun.misc.Signal");
        Class<?> handlerType = Class.forName("sun.misc.SignalHandler");
        handle = signalType.getMethod("handle", signalType, handlerType);
        MethodHandle request = MethodHandles.lookup().bind(this, "request", MethodType.methodType(void.class));
        Object handler = MethodHandleProxies.asInterfaceInstance(
                handlerType, MethodHandles.dropArguments(request, 0, signalType));
        for (String name : List.of("INT", "TERM")) {
            Object signal = signalType.getConstructor(String.class).newInstance(name);
            replaced.put(signal, handle.invoke(null, signal, handler));
        }
    }

    /** What a signal does. */
    public synchronized void request() {
        if (isRequested()) {
            Runtime.getRuntime().halt(INTERRUPTED);
        }
        requested.countDown();
    }

    public boolean isRequested() {
        return requested.getCount() == 0;
    }

    public void await() throws InterruptedException {
        requested.await();
    }

    /** Waits this long at most, and tells whether a stop is requested. */
    public boolean await(Duration time) throws InterruptedException {
        return requested.await(time.toNanos(), TimeUnit.NANOSECONDS);
    }

    @Override
    public void close() throws ReflectiveOperationException {
        for (Map.Entry<Object, Object> earlier : replaced.entrySet()) {
            handle.invoke(null, earlier.getKey(), earlier.getValue());
        }
    }
}
