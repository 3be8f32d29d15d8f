import edu.mit.csail.sdg.alloy4.*;
import java.io.*;
import java.lang.reflect.Field;

/**
 * The evaluator of the Alloy Analyzer's own window, with no window. Each line on stdin is an instance's XML file, a tab
 * and an expression. Each reply is a line after "@@ ": the value, or "error: " and the reason.
 */
public class Evaluator {
  public static void main(String[] args) throws Exception {
    Field field = Class.forName("edu.mit.csail.sdg.alloy4whole.SimpleGUI").getDeclaredField("evaluator");
    field.setAccessible(true);
    Computer evaluator = (Computer) field.get(null);
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, "UTF-8"));
    PrintStream out = new PrintStream(System.out, true, "UTF-8");
    for (String line; (line = in.readLine()) != null; ) {
      String[] request = line.split("\t");
      String reply;
      try {
        evaluator.compute(new File(request[0]));
        reply = "" + evaluator.compute(new String[] {request[1], "0"});
      } catch (Exception e) {
        reply = "error: " + e + " " + e.getCause();
      }
      out.println("\n@@ " + reply.replace('\n', ' '));
    }
  }
}
