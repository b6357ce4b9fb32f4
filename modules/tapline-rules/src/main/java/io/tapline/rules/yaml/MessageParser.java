package io.tapline.rules.yaml;

import io.tapline.design.InvalidInputException;
import io.tapline.text.Text;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/**
 * Bounds the memory that a message can take once it is read. A node needs about a hundred times the bytes of a short
 * number, and an alias can repeat any part without end. A job that ran out of memory would meet the message again
 * after each restart.
 */
final class MessageParser extends ParserImpl {
    private static final int MOST_VALUES = 500_000;

    private final String name;
    private int values;

    MessageParser(String name, LoadSettings settings, StreamReader text) {
        super(settings, text);
        this.name = name;
    }

    @Override
    public Event next() {
        Event event = super.next();
        if (event instanceof AliasEvent) {
            throw new InvalidInputException(
                    name + ": a message cannot use an alias; a value that starts with * must be in quotes");
        }
        if (event instanceof NodeEvent && ++values > MOST_VALUES) {
            throw new InvalidInputException(name + " has over " + Text.count(MOST_VALUES) + " keys and values");
        }
        return event;
    }
}
