package dev.whittle.io.graph;

import dev.whittle.BadInputException;
import java.io.IOException;
import java.io.InputStream;
import javax.xml.stream.XMLInputFactory;
import javax.xml.stream.XMLStreamConstants;
import javax.xml.stream.XMLStreamException;
import javax.xml.stream.XMLStreamReader;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** Streams the elements of an XML file. It reads no DTD, and so expands and fetches no entity. */
final class Xml {
  /** Hears each start and end tag. It refuses one with an {@link IllegalArgumentException}. */
  interface Handler {
    void start(String element, Xml xml) throws XMLStreamException;

    void end(String element);
  }

  private final XMLStreamReader reader;

  private Xml(XMLStreamReader reader) {
    this.reader = reader;
  }

  static void scan(Source source, Handler handler) throws IOException {
    XMLInputFactory factory = XMLInputFactory.newDefaultFactory();
    factory.setProperty(XMLInputFactory.SUPPORT_DTD, false);
    factory.setProperty(XMLInputFactory.IS_SUPPORTING_EXTERNAL_ENTITIES, false);
    factory.setProperty("jdk.xml.maxElementDepth", 100);
    try (InputStream in = source.open()) {
      new Xml(factory.createXMLStreamReader(in)).walk(source, handler);
    } catch (XMLStreamException e) {
      throw new BadInputException(
              "%s%s is truncated or is not valid XML: %s Export or download it again.",
              source.name(),
              e.getLocation() == null ? "" : ", line " + e.getLocation().getLineNumber() + ",",
              String.valueOf(e.getMessage()).replaceFirst("(?s).*Message: ", ""))
          .because(e);
    }
  }

  private void walk(Source source, Handler handler) throws XMLStreamException {
    try {
      while (reader.hasNext()) {
        int event = reader.next();
        if (event == XMLStreamConstants.START_ELEMENT) {
          handler.start(reader.getLocalName(), this);
        } else if (event == XMLStreamConstants.END_ELEMENT) {
          handler.end(reader.getLocalName());
        }
      }
    } catch (IllegalArgumentException e) {
      throw new BadInputException(
              "%s, line %d: %s",
              source.name(), reader.getLocation().getLineNumber(), String.valueOf(e.getMessage()))
          .because(e);
    }
  }

  @Nullable String optional(String attribute) {
    return reader.getAttributeValue(null, attribute);
  }

  String required(String attribute) {
    String value = optional(attribute);
    if (value == null) {
      throw new BadInputException("<%s> has no '%s'. Add one.", reader.getLocalName(), attribute);
    }
    return value;
  }

  long integer(String attribute) {
    String text = required(attribute);
    try {
      return Long.parseLong(text);
    } catch (NumberFormatException e) {
      throw notNumber(attribute, text).because(e);
    }
  }

  /** Consumes the current element, and gives the text within it. */
  String text() throws XMLStreamException {
    StringBuilder text = new StringBuilder();
    for (int depth = 1; depth > 0; ) {
      int event = reader.next();
      depth +=
          event == XMLStreamConstants.START_ELEMENT
              ? 1
              : event == XMLStreamConstants.END_ELEMENT ? -1 : 0;
      if (event == XMLStreamConstants.CHARACTERS || event == XMLStreamConstants.CDATA) {
        text.append(reader.getText());
      }
    }
    return text.toString().strip();
  }

  /** NaN for null. */
  static double number(String name, @Nullable String text) {
    try {
      return text == null ? Double.NaN : Double.parseDouble(text);
    } catch (NumberFormatException e) {
      throw notNumber(name, String.valueOf(text)).because(e);
    }
  }

  private static BadInputException notNumber(String name, String text) {
    return new BadInputException(
        "The %s '%s' is not a number. Correct it.", name, StringUtils.abbreviate(text, 60));
  }
}
