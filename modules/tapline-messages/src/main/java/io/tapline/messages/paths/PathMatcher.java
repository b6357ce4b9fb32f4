package io.tapline.messages.paths;

import io.tapline.formats.BadRecordException;
import io.tapline.formats.RecordLimits;
import io.tapline.messages.Message;
import io.tapline.messages.registry.ForeignFraming;
import io.tapline.messages.syntax.MessageCursor;
import io.tapline.messages.syntax.MessageCursor.Kind;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Moves a cursor through a message in one pass, and collects what the paths match into {@link MatchedElement}s. */
final class PathMatcher {
    private final PathTree paths;
    private final MessageCursor cursor;
    private final LeafReader values;
    private final Consumer<String> faults;
    private final MessageCursor.Visitor messageVisitor = (key, index) -> visitMessage();

    /** The latest element of each scope. */
    private final MatchedElement[] current;

    private final List<MatchedElement> elements = new ArrayList<>();

    /** {@code faults} is told of each part of a message that cannot be read. */
    PathMatcher(PathTree paths, MessageCursor cursor, LeafReader values, Consumer<String> faults) {
        this.paths = paths;
        this.cursor = cursor;
        this.values = values;
        this.faults = faults;
        current = new MatchedElement[paths.scopes.size()];
    }

    /** Returns the element for the message itself, followed by those that wildcards matched. The list is reused. */
    List<MatchedElement> find(byte[] bytes, Message message) throws BadRecordException {
        elements.clear();
        values.reset();
        open(paths.root, null, 0, true);
        try {
            cursor.read(bytes, message, messageVisitor);
        } catch (BadRecordException e) {
            throw ForeignFraming.explain(e, bytes);
        }
        for (int i = 0; i < paths.kafkaPaths.size(); i++) {
            FieldPath path = paths.kafkaPaths.get(i);
            elements.get(0).slots[path.slot()] = LeafReader.read(message, path);
        }
        return elements;
    }

    private void visitMessage() throws IOException, BadRecordException {
        if (cursor.kind() == Kind.ARRAY && !paths.tree.takesElements()) {
            throw new BadRecordException("not a JSON object; a batch in an array needs fields such as '*.value'");
        }
        visit(paths.tree, null, 0);
    }

    private void visit(PathNode node, @Nullable String key, int index) throws IOException, BadRecordException {
        Kind kind = cursor.kind();
        boolean hasMembers = kind.hasMembers();
        openScopes(node, kind, key, index);
        noteBatches(node, kind);
        FieldPath target = node.target;
        if (target != null && !(hasMembers && target.endsInStar() && node.hasChildren())) {
            MatchedElement element = current[target.scope().id];
            element.slots[target.slot()] = element.slots[target.slot()] == null
                    ? values.read(cursor, target, element)
                    : new PathMatch.Fault("the field " + paths.show(target, element) + " is given twice");
        } else if (hasMembers) {
            cursor.forEach((member, position) -> {
                PathNode child = node.child(member, position);
                if (child != null) {
                    visit(child, member, position);
                }
            });
        } else if (kind == Kind.BROKEN) {
            faults.accept(cursor.text());
        }
    }

    private void openScopes(PathNode node, Kind kind, @Nullable String key, int index) throws BadRecordException {
        for (WildcardScope scope : node.opens) {
            boolean fits = kind.hasMembers() || key == null;
            open(scope, key, index, fits && !node.isNamed && kind != Kind.BROKEN);
            // A scalar next to the readings is skipped. But an object with only such scalars does not have the expected
            // shape, so it is left unmatched and its values are reported as missing.
            @Nullable PathMatch[] outer = parentOf(scope).slots;
            boolean matched =
                    fits || node.isNamed || node.target != null || outer[scope.slot] == PathMatch.Mark.MATCHED;
            outer[scope.slot] = matched ? PathMatch.Mark.MATCHED : null;
        }
    }

    /** Marks a batch as present, so that an empty or null one is not reported as missing. */
    private void noteBatches(PathNode node, Kind kind) {
        if (kind.hasMembers() || kind == Kind.NULL || kind == Kind.UNSET) {
            for (WildcardScope scope : node.holds) {
                parentOf(scope).slots[scope.slot] = PathMatch.Mark.NOTHING;
            }
        }
    }

    private void open(WildcardScope scope, @Nullable String key, int index, boolean expectsValues)
            throws BadRecordException {
        if (elements.size() > RecordLimits.ELEMENTS) {
            throw RecordLimits.beyond(RecordLimits.ELEMENTS, "matches of a * in a message");
        }
        current[scope.id] =
                new MatchedElement(scope, scope.isRoot() ? null : parentOf(scope), key, index, expectsValues);
        elements.add(current[scope.id]);
    }

    private MatchedElement parentOf(WildcardScope scope) {
        return current[scope.parent == null ? 0 : scope.parent.id];
    }
}
