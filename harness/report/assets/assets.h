/* The gnuplot scripts and the page's style and script, compiled in so that the command needs no
 * other file. */
#ifndef HARNESS_REPORT_ASSETS_ASSETS_H
#define HARNESS_REPORT_ASSETS_ASSETS_H

extern const char asset_style_gp[], asset_axes_gp[], asset_curves_gp[], asset_bars_gp[],
    asset_map_gp[];
extern const char asset_page_css[], asset_page_js[];

#endif
