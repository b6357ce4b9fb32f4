package io.tapline.pipeline.file;

import io.tapline.design.InvalidInputException;
import io.tapline.flink.internal.ReadingOrReject;
import io.tapline.formats.ReadingFile;
import io.tapline.formats.ReadingReceiver;
import io.tapline.messages.MessageFormat.Kind;
import io.tapline.messages.MessageLines;
import io.tapline.messages.paths.WholeMessageReader;
import io.tapline.messages.rewrite.WholeMessage;
import io.tapline.pipeline.MessageOrReject;
import io.tapline.signal.Reading;
import io.tapline.signal.Reject;
import io.tapline.signal.SampleBlock;
import java.io.Closeable;
import java.io.IOException;
import java.io.Serializable;
import java.util.function.ObjLongConsumer;
import org.apache.flink.core.fs.Path;

/** Reads an open file's records as the items that the source emits, which are readings or whole messages. */
interface FileRecords<T> extends Closeable {
    interface Opener<T> extends Serializable {
        FileRecords<T> open(FileSyntax syntax, Path path) throws IOException;
    }

    ReadingFile file();

    /** Passes on the items of the next record, each with an estimate of its size in bytes. Returns false at the end. */
    boolean next(ObjLongConsumer<T> items) throws IOException;

    @Override
    default void close() throws IOException {
        file().close();
    }

    private static long bytesOf(Reject reject) {
        return reject.text() == null ? 0 : reject.text().length();
    }

    record Readings(ReadingFile file) implements FileRecords<ReadingOrReject> {
        static Readings open(FileSyntax syntax, Path path) throws IOException {
            return new Readings(syntax.open(path));
        }

        @Override
        public boolean next(ObjLongConsumer<ReadingOrReject> items) throws IOException {
            return file.next(new ReadingReceiver() {
                @Override
                public void reading(Reading reading) {
                    long bytes = reading instanceof SampleBlock block ? 8L * block.values().length : 0;
                    items.accept(ReadingOrReject.of(reading, file.origin()), bytes);
                }

                @Override
                public void reject(Reject reject) {
                    items.accept(ReadingOrReject.of(reject), bytesOf(reject));
                }
            });
        }
    }

    record Messages(MessageLines file, WholeMessageReader reader) implements FileRecords<MessageOrReject> {
        static Messages open(FileSyntax syntax, Path path) throws IOException {
            if (syntax.kindOf(path) != Kind.JSON) {
                throw new InvalidInputException(FilePaths.show(path) + ": " + FileInput.NO_MESSAGES);
            }
            return new Messages(syntax.openLines(path), syntax.messages().newReader());
        }

        @Override
        public boolean next(ObjLongConsumer<MessageOrReject> items) throws IOException {
            return file.next(
                    bytes -> reader.read(
                            new WholeMessage(bytes, null, -1, new String[0], new byte[0][], file.origin(), 0),
                            new MessageOrReject.Forward(file.origin(), item -> items.accept(item, 2L * bytes.length))),
                    reject -> items.accept(new MessageOrReject(null, reject), bytesOf(reject)));
        }

        @Override
        public void close() throws IOException {
            reader.finish();
            file.close();
        }
    }
}
