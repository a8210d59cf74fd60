package dev.highwater.connectors.ocpp.profile;

import dev.highwater.connectors.ocpp.rpc.Answer;
import dev.highwater.connectors.ocpp.session.Port;
import java.util.Deque;
import org.jspecify.annotations.Nullable;

/**
 * Gets one profile into a charger, in one form after another until it is accepted. A new form is learned only if the
 * first is then refused once more, since otherwise the refusal was a passing one.
 */
final class Write {
    private final Line line;
    private final Port port;
    private final Purpose purpose;
    private final Lease lease;
    private final @Nullable String transactionId;
    private final Deque<Form> untried;
    private final Form first;
    private @Nullable Form unproven;
    private @Nullable Answer outcome;
    private boolean over;

    Write(Line line, Port port, Purpose purpose, Lease lease, @Nullable String transactionId, Deque<Form> forms) {
        this.line = line;
        this.port = port;
        this.purpose = purpose;
        this.lease = lease;
        this.transactionId = transactionId;
        this.untried = forms;
        this.first = forms.getFirst();
    }

    /** The acceptance, or the answer that left it in doubt, or else the first refusal. Null before any answer. */
    @Nullable
    Answer outcome() {
        return outcome;
    }

    /** Makes the next call; false when there is none left to make. */
    boolean advance() {
        if (over) {
            return false;
        }
        Form form = unproven == null ? untried.removeFirst() : first;
        Profile profile = Profile.of(line.station(), port, purpose, transactionId, lease, form);
        line.caller().call(line.requests().setProfile(profile), answer -> {
            line.meters().profileWritten(purpose, answer.effect());
            answered(form, answer);
        });
        return true;
    }

    /** A vague error leaves the outcome in doubt. For a form that has never worked, it may also be a refusal. */
    private void answered(Form form, Answer answer) {
        boolean turnedDown = answer.refused()
                || (answer.errorCode() != null && !line.lessons().knows(purpose, form));
        over = true;
        if (unproven != null) {
            if (answer.done() || turnedDown) {
                line.lessons().accepted(purpose, turnedDown ? unproven : first, turnedDown);
            }
            return;
        }
        outcome = outcome != null && answer.refused() ? outcome : answer;
        if (turnedDown) {
            over = untried.isEmpty() || answer.notImplemented() || (transactionId != null && !port.runs(transactionId));
        } else if (answer.done() && (form.equals(first) || line.lessons().knows(purpose, form))) {
            line.lessons().accepted(purpose, form, !form.equals(first));
        } else if (answer.done()) {
            unproven = form;
            over = false;
        }
    }
}
