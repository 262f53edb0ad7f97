package dev.cleave.bench.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.html.HtmlEscapers;
import com.google.common.io.Resources;
import dev.cleave.bench.io.Json;
import dev.cleave.bench.io.OutputFiles;
import java.io.IOException;
import java.nio.file.Path;

/** A page that needs no other file: its figures as JSON, and the scripts that draw them. */
public final class HtmlPage {
  public static final String NAME = "report.html";

  private static final String ECHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";

  private HtmlPage() {}

  /**
   * Writes a page.
   *
   * @param script the resource that draws {@code data}, with the help of charts.js
   */
  public static void write(Path file, String title, String script, Object data) {
    OutputFiles.replace(
        file,
        out -> {
          out.write("<!DOCTYPE html>\n<html lang=\"en\">\n<meta charset=\"utf-8\">\n");
          out.write("<meta name=\"viewport\" content=\"width=device-width\">\n");
          out.write("<title>" + HtmlEscapers.htmlEscaper().escape(title) + "</title>\n");
          out.write("<style>\n" + resource("report.css") + "</style>\n<main></main>\n");
          out.write("<script id=\"data\" type=\"application/json\">");
          out.write(Json.forHtml(data) + "</script>\n");
          for (String name : new String[] {ECHARTS, "charts.js", script}) {
            out.write("<script>\n" + resource(name) + "</script>\n");
          }
          out.write("</html>\n");
        });
  }

  private static String resource(String name) throws IOException {
    return Resources.toString(Resources.getResource(HtmlPage.class, name), UTF_8);
  }
}
