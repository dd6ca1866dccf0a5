#include "harness/report/assets/assets.h"

/* mk/report.mk makes this object depend on the files. */
#define EMBED(name, path)                                                                          \
    __asm__(".pushsection .rodata\n.globl " #name "\n.hidden " #name "\n" #name ":\n"              \
            ".incbin \"" path "\"\n.byte 0\n.popsection")

EMBED(asset_style_gp, "scripts/plots/style.gp");
EMBED(asset_axes_gp, "scripts/plots/axes.gp");
EMBED(asset_curves_gp, "scripts/plots/curves.gp");
EMBED(asset_bars_gp, "scripts/plots/bars.gp");
EMBED(asset_map_gp, "scripts/plots/map.gp");
EMBED(asset_page_css, "harness/report/page/page.css");
EMBED(asset_page_js, "harness/report/page/page.js");
