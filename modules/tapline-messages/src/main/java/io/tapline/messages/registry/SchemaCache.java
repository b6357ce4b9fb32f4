package io.tapline.messages.registry;

import com.fasterxml.jackson.databind.JsonNode;
import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.text.Text;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A least-recently-used cache of a registry's parsed schemas, by id. Not thread-safe. */
public final class SchemaCache<S> {
    /** Parses a schema. The last text is the schema itself, and the earlier ones are those that it refers to. */
    public interface Parser<S> {
        S parse(List<String> texts) throws BadRecordException;
    }

    static final int MOST_SCHEMAS = 1000;
    private static final int MOST_CHARS = 1 << 22;
    private static final int MOST_REFERENCES = 1000;

    /** How long a failed lookup is cached. It saves a request for each bad message, yet a new schema is found soon. */
    private static final long FAULT_NANOS = TimeUnit.SECONDS.toNanos(1);

    /** How a subject starts that is in one of Confluent's contexts, as in {@code :.plant:readings-value}. */
    private static final Pattern CONTEXT = Pattern.compile(":\\.[^:]*:");

    private record Key(int id, @Nullable String topic) {}

    private record Entry<S>(@Nullable S schema, String fault, long fetchedNanos, int chars) {}

    private final RegistrySettings registry;
    private final String type;
    private final Parser<S> parser;
    private final RegistryClient client;
    private final Map<Key, Entry<S>> entries = new LinkedHashMap<>(16, 0.75f, true);
    private long chars;

    /** {@code type} is the registry's {@code schemaType}. */
    public SchemaCache(RegistrySettings registry, String type, Parser<S> parser) {
        this.registry = registry;
        this.type = type;
        this.parser = parser;
        client = new RegistryClient(registry);
    }

    /** The same as {@link #get(int, String)}, for a message whose topic is not known. */
    public S get(int id) throws BadRecordException {
        return get(id, null);
    }

    /**
     * Returns the schema with this id, for a message of the given topic.
     *
     * @throws BadRecordException if the registry has no such schema, or it cannot be used
     * @throws RegistryException if the registry does not answer
     */
    public S get(int id, @Nullable String topic) throws BadRecordException {
        Key key = new Key(id, topic);
        Entry<S> entry = entries.get(key);
        if (entry == null || (entry.schema() == null && System.nanoTime() - entry.fetchedNanos() > FAULT_NANOS)) {
            entry = fetch(id, topic == null ? null : topic + "-value");
            keep(key, entry);
        }
        if (entry.schema() == null) {
            throw new BadRecordException(entry.fault());
        }
        return entry.schema();
    }

    private Entry<S> fetch(int id, @Nullable String subject) {
        try {
            JsonNode answer =
                    client.byId(id, subject).orElseThrow(() -> new BadRecordException("unknown to " + registry));
            // The registry leaves the type out for Avro.
            String itsType = answer.path("schemaType").asText("AVRO");
            if (!itsType.equals(type)) {
                throw new BadRecordException("of the type " + Text.quoted(itsType) + ", not " + type);
            }
            List<String> texts = new ArrayList<>();
            gather(answer, new HashSet<>(), texts);
            int length = texts.stream().mapToInt(String::length).sum();
            return new Entry<>(parser.parse(texts), "", 0, length);
        } catch (BadRecordException e) {
            return new Entry<>(null, "the schema with id " + id + " is " + e.detail(), System.nanoTime(), 0);
        }
    }

    private void gather(JsonNode answer, Set<String> seen, List<String> texts) throws BadRecordException {
        for (JsonNode reference : answer.path("references")) {
            String subject = inContextOf(answer, reference.path("subject").asText());
            int version = reference.path("version").asInt();
            if (seen.add(subject + "/" + version)) {
                if (seen.size() > MOST_REFERENCES) {
                    throw RecordLimits.beyond(MOST_REFERENCES, "references");
                }
                JsonNode referred = client.byVersion(subject, version)
                        .orElseThrow(() -> new BadRecordException("incomplete: it refers to version " + version + " of "
                                + Text.quoted(subject) + ", which is unknown to " + registry));
                gather(referred, seen, texts);
            }
        }
        texts.add(answer.path("schema").asText());
    }

    /** A reference that names no context belongs to the context of the schema that contains it. */
    private static String inContextOf(JsonNode holder, String subject) {
        Matcher context = CONTEXT.matcher(holder.path("subject").asText());
        return context.lookingAt() && !CONTEXT.matcher(subject).lookingAt() ? context.group() + subject : subject;
    }

    private void keep(Key key, Entry<S> entry) {
        // Only a failed lookup is ever replaced, and that counts for no characters.
        entries.put(key, entry);
        chars += entry.chars();
        Iterator<Entry<S>> eldest = entries.values().iterator();
        while (entries.size() > MOST_SCHEMAS || (chars > MOST_CHARS && entries.size() > 1)) {
            chars -= eldest.next().chars();
            eldest.remove();
        }
    }
}
