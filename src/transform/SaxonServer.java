// Runs stylesheets in Saxon-HE for xsdlift. Its standard input is a socket, which carries lists of strings both ways
// (posix/channel.h). It says "ready", and then answers these until the socket closes:
//
//   compile NUMBER ADDRESS                                -> done METHOD ENCODING VERSION STANDALONE INDENT NAME...
//   transform NUMBER ADDRESS TEXT CLOCK [NAME VALUE]...   -> done RESULT
//
// Either may instead give "failed" or "stopped", with ADDRESS LINE CAUSE. Before it answers, it may ask:
//
//   read ADDRESS                  -> done BYTES, or failed CAUSE
//   value PLACE FIELD [KEY]       -> the value
//   supplied PLACE FIELD          -> true or false
//   mark PLACE FIELD              has no answer
//   message ADDRESS LINE TEXT     has none either

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.*;
import java.net.*;
import java.security.Permission;
import java.util.*;
import javax.xml.parsers.SAXParserFactory;
import javax.xml.transform.*;
import javax.xml.transform.sax.SAXSource;
import net.sf.saxon.expr.XPathContext;
import net.sf.saxon.jaxp.TemplatesImpl;
import net.sf.saxon.lib.*;
import net.sf.saxon.om.*;
import net.sf.saxon.s9api.*;
import net.sf.saxon.trans.XPathException;
import net.sf.saxon.tree.util.DocumentNumberAllocator;
import net.sf.saxon.value.*;
import net.sf.saxon.value.SequenceType;
import org.xml.sax.*;

@SuppressWarnings({"removal", "rawtypes"})
public class SaxonServer {
  static final DataInputStream in = new DataInputStream(new BufferedInputStream(System.in));
  static final DataOutputStream out =
      new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.in), 1 << 16));
  static final Processor processor = new Processor(false);
  static final Map<String, XsltExecutable> stylesheets = new HashMap<>();

  // Of the request in hand.
  static String[] failure;
  static final Map<XdmNode, String> steps = new HashMap<>();

  public static void main(String[] arguments) throws Exception {
    // A stylesheet that never ends would not notice that the socket has closed.
    ProcessHandle.current().parent().ifPresent(parent -> parent.onExit().thenRun(() -> Runtime.getRuntime().halt(1)));
    for (String name : List.of("value", "mark", "supplied")) {
      processor.registerExtensionFunction(new LiftFunction(name));
    }
    processor.getUnderlyingConfiguration().setURIResolver(SaxonServer::resolve);
    processor.getUnderlyingConfiguration().setErrorListener(new FirstError());
    System.setSecurityManager(new Limits());

    XMLReader parser = newParser();
    for (send("ready"); ; ) {
      List<String> request = receive();
      failure = null;
      steps.clear();
      String[] answer = null;
      try {
        answer = request.get(0).equals("compile") ? compile(request) : transform(request, parser);
      } catch (Exception | StackOverflowError error) {
        fail("failed", null, error.getMessage() == null ? error.toString() : error.getMessage());
      }
      send(failure == null ? answer : failure);
    }
  }

  static String[] compile(List<String> request) throws Exception {
    XsltExecutable stylesheet = processor.newXsltCompiler().compile(resolve(request.get(2), null));
    stylesheets.put(request.get(1), stylesheet);

    List<String> answer = new ArrayList<>(List.of("done"));
    Properties output = new TemplatesImpl(stylesheet).getOutputProperties();
    for (String name : List.of("method", "encoding", "version", "standalone", "indent")) {
      answer.add(output.getProperty(name, ""));
    }
    for (QName name : stylesheet.getGlobalParameters().keySet()) answer.add(name.getClarkName());
    return answer.toArray(new String[0]);
  }

  static String[] transform(List<String> request, XMLReader parser) throws Exception {
    // generate-id() spells the number of the document, which must not depend on those before it.
    DocumentNumberAllocator numbers = new DocumentNumberAllocator();
    numbers.allocateDocumentNumber();
    processor.getUnderlyingConfiguration().setDocumentNumberAllocator(numbers);

    Xslt30Transformer transformer = stylesheets.get(request.get(1)).load30();
    transformer.getUnderlyingController().setCurrentDateTime(DateTimeValue.parse(request.get(4)));
    transformer.setMessageListener((MessageListener2) SaxonServer::message);
    Map<QName, XdmValue> parameters = new HashMap<>();
    for (int at = 5; at < request.size(); at += 2) {
      parameters.put(
          QName.fromClarkName(request.get(at)), new XdmAtomicValue(request.get(at + 1), ItemType.UNTYPED_ATOMIC));
    }
    transformer.setStylesheetParameters(parameters);

    // Layout, encoding and declaration are taken from the input.
    StringWriter result = new StringWriter();
    Serializer serializer = transformer.newSerializer(result);
    serializer.setOutputProperty(Serializer.Property.METHOD, "xml");
    serializer.setOutputProperty(Serializer.Property.INDENT, "no");
    serializer.setOutputProperty(Serializer.Property.ENCODING, "UTF-8");
    serializer.setOutputProperty(Serializer.Property.VERSION, "1.0");
    serializer.setOutputProperty(Serializer.Property.STANDALONE, "omit");
    serializer.setOutputProperty(Serializer.Property.OMIT_XML_DECLARATION, "yes");

    InputSource input = new InputSource(new StringReader(request.get(3)));
    input.setSystemId(request.get(2));
    transformer.transform(new SAXSource(parser, input), serializer);
    return new String[] {"done", result.toString()};
  }

  // As xsdlift's own parser, it reads no external DTD or entity.
  static XMLReader newParser() throws Exception {
    SAXParserFactory factory = SAXParserFactory.newDefaultInstance();
    factory.setNamespaceAware(true);
    factory.setFeature("http://apache.org/xml/features/nonvalidating/load-external-dtd", false);
    factory.setFeature("http://xml.org/sax/features/external-general-entities", false);
    factory.setFeature("http://xml.org/sax/features/external-parameter-entities", false);
    return factory.newSAXParser().getXMLReader();
  }

  static Source resolve(String reference, String base) throws TransformerException {
    try {
      String address = net.sf.saxon.functions.ResolveURI.makeAbsolute(reference, base).toString();
      if (!address.startsWith("file:")) throw forbid(address + ": a stylesheet cannot reach the network");
      send("read", address);
      List<byte[]> answer = receiveBytes();
      if (!new String(answer.get(0), UTF_8).equals("done")) throw new IOException(new String(answer.get(1), UTF_8));

      InputSource input = new InputSource(new ByteArrayInputStream(answer.get(1)));
      input.setSystemId(address);
      return new SAXSource(newParser(), input);
    } catch (Exception error) {
      throw new XPathException(error.getMessage(), "FODC0002");
    }
  }

  static void message(XdmNode content, QName code, boolean terminates, SourceLocator place) {
    if (terminates) {
      fail("stopped", place, content.getStringValue());
    } else {
      send(located("message", place, content.getStringValue()));
    }
  }

  static String[] located(String kind, SourceLocator place, String text) {
    boolean isKnown = place != null && place.getSystemId() != null;
    return new String[] {kind, isKnown ? place.getSystemId() : "", isKnown ? "" + place.getLineNumber() : "0", text};
  }

  // The first cause is the one that is told.
  static void fail(String kind, SourceLocator place, String cause) {
    if (failure == null) failure = located(kind, place, cause);
  }

  // The document fails even if the stylesheet catches the error.
  static SecurityException forbid(String cause) {
    fail("failed", null, cause);
    return new SecurityException(cause);
  }

  // Saxon has many ways to write and to connect, fn:transform among them. This is the one place that they all pass.
  static class Limits extends SecurityManager {
    @Override
    public void checkPermission(Permission wanted) {
      if (wanted instanceof SocketPermission || wanted instanceof URLPermission) {
        throw forbid(wanted.getName() + ": a stylesheet cannot reach the network");
      }
      if (wanted instanceof FilePermission && !wanted.getActions().startsWith("read")) {
        throw forbid(wanted.getName() + ": a stylesheet cannot write a file");
      }
    }

    @Override
    public void checkPermission(Permission wanted, Object context) {
      checkPermission(wanted);
    }
  }

  static class FirstError implements ErrorListener {
    public void warning(TransformerException warning) {}

    public void error(TransformerException error) {
      fatalError(error);
    }

    public void fatalError(TransformerException error) {
      String cause = error.getCause() instanceof XPathException ? ": " + error.getCause().getMessage() : "";
      fail("failed", error.getLocator(), error.getMessage() + cause);
    }
  }

  static class LiftFunction extends ExtensionFunctionDefinition {
    final String name;

    LiftFunction(String name) {
      this.name = name;
    }

    public StructuredQName getFunctionQName() {
      return new StructuredQName("lift", "urn:xsdlift:functions", name);
    }

    public int getMinimumNumberOfArguments() {
      return 1;
    }

    public int getMaximumNumberOfArguments() {
      return name.equals("value") ? 2 : 1;
    }

    public SequenceType[] getArgumentTypes() {
      return new SequenceType[] {SequenceType.ANY_SEQUENCE, SequenceType.ANY_SEQUENCE};
    }

    public SequenceType getResultType(SequenceType[] arguments) {
      return name.equals("supplied") ? SequenceType.SINGLE_BOOLEAN : SequenceType.SINGLE_STRING;
    }

    public boolean dependsOnFocus() {
      return true;
    }

    public boolean hasSideEffects() {
      return true;
    }

    public ExtensionFunctionCall makeCallExpression() {
      return new ExtensionFunctionCall() {
        public Sequence<?> call(XPathContext context, Sequence[] arguments) throws XPathException {
          Item item = context.getContextItem();
          String place = item instanceof NodeInfo ? pathOf(new XdmNode((NodeInfo) item)) : "";
          List<String> request = new ArrayList<>(List.of(name, place));
          for (Sequence argument : arguments) {
            Item first = argument.head();
            request.add(first == null ? "" : first.getStringValue());
          }
          send(request.toArray(new String[0]));
          String result = name.equals("mark") ? "" : receive().get(0);
          return name.equals("supplied") ? BooleanValue.get(result.equals("true")) : new StringValue(result);
        }
      };
    }
  }

  // As xml::Paths gives it: "/a/b[2]", with a position only where siblings share a name.
  static String pathOf(XdmNode node) {
    XdmNode parent = node.getParent();
    if (parent == null) return "";
    if (node.getNodeKind() == XdmNodeKind.ATTRIBUTE) return pathOf(parent) + "/@" + node.getNodeName().getLocalName();
    if (stepOf(node) == null) return pathOf(parent) + "/";

    if (!steps.containsKey(node)) {
      Map<String, List<XdmNode>> alike = new HashMap<>();
      for (XdmNode sibling : parent.children()) {
        alike.computeIfAbsent(stepOf(sibling), step -> new ArrayList<>()).add(sibling);
      }
      alike.forEach((step, siblings) -> {
        for (int at = 0; at < siblings.size(); ++at) {
          steps.put(siblings.get(at), siblings.size() == 1 ? step : step + "[" + (at + 1) + "]");
        }
      });
    }
    return pathOf(parent) + "/" + steps.get(node);
  }

  static String stepOf(XdmNode node) {
    if (node.getNodeKind() == XdmNodeKind.ELEMENT) return node.getNodeName().getLocalName();
    if (node.getNodeKind() == XdmNodeKind.COMMENT) return "comment()";
    return node.getNodeKind() == XdmNodeKind.PROCESSING_INSTRUCTION ? "processing-instruction()" : null;
  }

  static void send(String... strings) {
    try {
      out.writeLong(strings.length);
      for (String each : strings) {
        byte[] bytes = each.getBytes(UTF_8);
        out.writeLong(bytes.length);
        out.write(bytes);}
    } catch (IOException closed) {
      Runtime.getRuntime().halt(0);
    }
  }

  // What was sent goes out only now, since each turn costs more than a small document.
  static List<byte[]> receiveBytes() {
    List<byte[]> strings = new ArrayList<>();
    try {
      out.flush();
      for (long count = in.readLong(); strings.size() < count; ) strings.add(in.readNBytes((int) in.readLong()));
    } catch (IOException closed) {
      Runtime.getRuntime().halt(0);
    }
    return strings;
  }

  static List<String> receive() {
    List<String> strings = new ArrayList<>();
    for (byte[] each : receiveBytes()) strings.add(new String(each, UTF_8));
    return strings;
  }
}
