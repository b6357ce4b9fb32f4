package io.tapline.signal.internal.output;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.ArrayDeque;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Keeps blocks of one size in a temporary file, which exists only while it holds any. */
final class BlockFile {
    static final int BLOCK_BYTES = 1 << 16;

    private final ArrayDeque<Long> free = new ArrayDeque<>();
    private @Nullable FileChannel channel;
    private long blocks;

    /** Returns the place from which to {@link #take} the block. */
    long store(ByteBuffer block) {
        try {
            if (channel == null) {
                channel = FileChannel.open(
                        Files.createTempFile("tapline-", ".rows"),
                        StandardOpenOption.READ,
                        StandardOpenOption.WRITE,
                        StandardOpenOption.DELETE_ON_CLOSE);
            }
            long place = free.isEmpty() ? blocks++ * BLOCK_BYTES : free.remove();
            while (block.hasRemaining()) {
                channel.write(block, place + block.position());
            }
            return place;
        } catch (IOException e) {
            throw new UncheckedIOException("cannot write a temporary file: " + e.getMessage(), e);
        }
    }

    /** Reads a block, and frees its place. */
    ByteBuffer take(long place) {
        FileChannel file = Objects.requireNonNull(channel);
        ByteBuffer block = ByteBuffer.allocate(BLOCK_BYTES);
        try {
            while (block.hasRemaining()) {
                if (file.read(block, place + block.position()) < 0) {
                    throw new EOFException("it ends early");
                }
            }
            free.add(place);
            if (free.size() == blocks) {
                file.close();
                channel = null;
                free.clear();
                blocks = 0;
            }
            return block.flip();
        } catch (IOException e) {
            throw new UncheckedIOException("cannot read a temporary file: " + e.getMessage(), e);
        }
    }
}
