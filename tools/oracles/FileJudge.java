import java.io.BufferedReader;
import java.io.File;
import java.io.InputStreamReader;
import java.util.HashMap;
import java.util.Map;
import javax.xml.XMLConstants;
import javax.xml.catalog.CatalogFeatures;
import javax.xml.transform.stream.StreamSource;
import javax.xml.validation.Schema;
import javax.xml.validation.SchemaFactory;
import org.w3c.dom.bootstrap.DOMImplementationRegistry;
import org.w3c.dom.ls.DOMImplementationLS;
import org.w3c.dom.ls.LSInput;

/**
 * The JDK's validator, for files. A question is a line with the path of a schema, a tab, and the path of a document or
 * nothing. The answer is "valid", "invalid" or "no schema". A catalog.xml beside the schema is used, and no network.
 * The argument is the schema of the XML namespace, which serves its imports that name no local file.
 */
public class FileJudge {
  private static final Map<String, Schema> recent = new HashMap<>();
  private static LSInput xmlSchema;

  private static LSInput resolve(String type, String namespace, String publicId, String location, String base) {
    boolean isLocal = location != null && !location.contains("://");
    return XMLConstants.XML_NS_URI.equals(namespace) && !isLocal ? xmlSchema : null;
  }

  private static Schema compile(File file) {
    try {
      SchemaFactory factory = SchemaFactory.newInstance(XMLConstants.W3C_XML_SCHEMA_NS_URI);
      factory.setProperty(XMLConstants.ACCESS_EXTERNAL_SCHEMA, "file");
      factory.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "file");
      factory.setFeature("http://apache.org/xml/features/honour-all-schemaLocations", true);
      factory.setResourceResolver(FileJudge::resolve);
      File catalog = new File(file.getParentFile(), "catalog.xml");
      if (catalog.exists()) {
        factory.setProperty(CatalogFeatures.Feature.FILES.getPropertyName(), catalog.toURI().toString());
        factory.setProperty(CatalogFeatures.Feature.RESOLVE.getPropertyName(), "continue");
      }
      return factory.newSchema(file);
    } catch (Exception | StackOverflowError | OutOfMemoryError refusal) {
      return null;
    }
  }

  private static String answer(String schemaPath, String documentPath) {
    if (recent.size() > 8) recent.clear();
    if (!recent.containsKey(schemaPath)) recent.put(schemaPath, compile(new File(schemaPath)));
    Schema schema = recent.get(schemaPath);
    if (schema == null) return "no schema";

    try {
      javax.xml.validation.Validator validator = schema.newValidator();
      validator.setProperty(XMLConstants.ACCESS_EXTERNAL_DTD, "file");
      if (!documentPath.isEmpty()) validator.validate(new StreamSource(new File(documentPath)));
      return "valid";
    } catch (Exception | StackOverflowError fault) {
      return "invalid";
    }
  }

  public static void main(String[] arguments) throws Exception {
    System.setProperty("jdk.xml.maxOccurLimit", "0");
    xmlSchema = ((DOMImplementationLS) DOMImplementationRegistry.newInstance().getDOMImplementation("LS")).createLSInput();
    xmlSchema.setSystemId(new File(arguments[0]).toURI().toString());

    BufferedReader questions = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    for (String line; (line = questions.readLine()) != null; ) {
      String[] paths = line.split("\t", -1);
      System.out.println(answer(paths[0], paths[1]));
    }
  }
}
