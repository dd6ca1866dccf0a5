#include "harness/report/page/html.h"

#include "harness/support/escape.h"

#include <math.h>
#include <stdarg.h>

void html_write(FILE *out, const char *markup, ...)
{
    va_list strings;
    va_start(strings, markup);
    for (; *markup; markup++) {
        if (*markup == '%')
            escape_html(out, va_arg(strings, const char *));
        else
            fputc(*markup, out);
    }
    va_end(strings);
}

const char *html_number(pool *memory, double value, int decimals)
{
    return isfinite(value) ? pool_format(memory, "%.*f", decimals, value) : "–";
}

static void write_menu(FILE *out, selection rows, const html_column *column, int index)
{
    html_write(out, "<label>% ", column->heading);
    fprintf(out, "<select data-column=\"%d\">", index);
    for (const selection *each = select_groups(rows, column->name); each->count; each++)
        html_write(out, "<option value=\"%\">%</option>", selection_text(*each, column->name),
                   selection_text(*each, column->name));
    fputs("<option data-all>all</option></select></label>\n", out);
}

static void write_row(FILE *out, selection row, const html_column *columns)
{
    fputs("<tr>", out);
    for (const html_column *column = columns; column->name; column++) {
        if (column->decimals < 0)
            html_write(out, "<td>%", selection_text(row, column->name));
        else
            html_write(
                out, "<td class=n>%",
                html_number(row.memory, selection_number(row, column->name), column->decimals));
    }
    fputc('\n', out);
}

void html_table(FILE *out, selection rows, const html_column *columns)
{
    fputs("<div class=\"sortable\"><div class=\"controls\">\n", out);
    for (const html_column *column = columns; column->name; column++)
        if (column->narrows && selection_distinct(rows, column->name) > 1)
            write_menu(out, rows, column, (int)(column - columns));
    fputs("</div><div class=\"scroll\"><table><thead><tr>", out);
    for (const html_column *column = columns; column->name; column++)
        html_write(out, "<th scope=col class=\"%\"><button>%</button></th>",
                   column->decimals < 0 ? "" : "n", column->heading);
    fputs("</tr></thead><tbody>\n", out);
    for (size_t i = 0; i < rows.count; i++)
        write_row(out, select_row(rows, i), columns);
    fputs("</tbody></table></div></div>\n", out);
}
