package dev.highwater.inputs.grid;

import dev.highwater.inputs.InputException;
import dev.highwater.inputs.text.Words;
import java.io.StringReader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;

/** The entries of a Green Button (ESPI) Atom feed, as far as they bear on interval readings. */
record GreenButtonFeed(Path file, List<Entry> entries) {

    /**
     * One Atom entry.
     *
     * @param own the addresses of the entry and of its collection
     * @param readingType the fields of its ReadingType; empty if it has none
     */
    record Entry(List<String> own, List<String> related, Map<String, String> readingType, List<Reading> readings) {
        Entry() {
            this(new ArrayList<>(), new ArrayList<>(), new HashMap<>(), new ArrayList<>());
        }
    }

    /** The fields of an IntervalReading, as written. */
    record Reading(String start, String duration, String value) {}

    static GreenButtonFeed parse(Path file, String text) {
        // No DTD means no entities: nothing outside the file is read and nothing expands.
        XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
        factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
        factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
        try {
            return new GreenButtonFeed(
                    file, entries(factory.createXMLStreamReader(new StringReader(text.stripLeading()))));
        } catch (XMLStreamException e) {
            throw new InputException(
                    file,
                    e.getLocation() == null ? 1 : e.getLocation().getLineNumber(),
                    "this is not valid Green Button XML: "
                            + Words.printable(String.valueOf(e.getMessage()).replaceFirst("(?s).*?Message: ", "")));
        }
    }

    private static List<Entry> entries(XMLStreamReader xml) throws XMLStreamException {
        List<Entry> entries = new ArrayList<>(List.of(new Entry()));
        while (xml.hasNext()) {
            if (xml.next() != XMLStreamConstants.START_ELEMENT) {
                continue;
            }
            Entry entry = entries.get(entries.size() - 1);
            switch (xml.getLocalName()) {
                case "entry" -> entries.add(new Entry());
                case "link" -> {
                    String address = xml.getAttributeValue(null, "href");
                    if (address != null) {
                        ("related".equals(xml.getAttributeValue(null, "rel")) ? entry.related() : entry.own())
                                .add(address.strip());
                    }
                }
                case "ReadingType" -> entry.readingType().putAll(leaves(xml));
                case "IntervalReading" -> {
                    Map<String, String> fields = leaves(xml);
                    entry.readings()
                            .add(new Reading(
                                    fields.getOrDefault("start", ""),
                                    fields.getOrDefault("duration", ""),
                                    fields.getOrDefault("value", "")));
                }
                default -> {}
            }
        }
        return entries;
    }

    /** The text of every element inside the current one, by its name. */
    private static Map<String, String> leaves(XMLStreamReader xml) throws XMLStreamException {
        Map<String, String> leaves = new HashMap<>();
        StringBuilder text = new StringBuilder();
        for (int depth = 1; depth > 0; ) {
            switch (xml.next()) {
                case XMLStreamConstants.START_ELEMENT -> {
                    depth++;
                    text.setLength(0);
                }
                case XMLStreamConstants.END_ELEMENT -> {
                    depth--;
                    leaves.put(xml.getLocalName(), text.toString().strip());
                    text.setLength(0);
                }
                case XMLStreamConstants.CHARACTERS, XMLStreamConstants.CDATA -> text.append(xml.getText());
                default -> {}
            }
        }
        return leaves;
    }
}
