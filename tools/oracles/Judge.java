import java.io.BufferedReader;
import java.io.InputStreamReader;
import java.io.StringReader;
import java.util.LinkedHashMap;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.SchemaFactory;
import javax.xml.validation.Validator;
import org.xml.sax.SAXException;

/**
 * The JDK's validator, for tools/oracle. A question is two lines, a schema and a document, in which a vertical tab
 * stands for a line break. The answer is one line: "valid", "no schema", or the first complaint.
 */
public class Judge {
  private static final Map<String, Validator> recent = new LinkedHashMap<>();

  private static StreamSource source(String line) {
    return new StreamSource(new StringReader(line.replace('\u000B', '\n')));
  }

  private static Validator compile(String schema) {
    try {
      return SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI).newSchema(source(schema)).newValidator();
    } catch (SAXException refusal) {
      return null;
    }
  }

  private static String answer(String schema, String document) throws Exception {
    if (!recent.containsKey(schema)) recent.put(schema, compile(schema));
    if (recent.size() > 8) recent.remove(recent.keySet().iterator().next());

    Validator validator = recent.get(schema);
    if (validator == null) return "no schema";
    try {
      validator.validate(source(document));
      return "valid";
    } catch (SAXException complaint) {
      return complaint.getMessage().replace('\n', ' ');
    } catch (RuntimeException failure) {
      return "no schema";
    }
  }

  public static void main(String[] arguments) throws Exception {
    BufferedReader questions = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String schema; (schema = questions.readLine()) != null; ) System.out.println(answer(schema, questions.readLine()));
  }
}
