"""A viewer that zooms in on a picture: redraw.py good|best IN.png LAST_FRAME.png"""
import sys

import cairo

WIDTH, HEIGHT = 800, 450
FRAMES = {"good": 40, "best": 4}


def draw_frame(window: cairo.ImageSurface, picture: cairo.SurfacePattern, zoom: float) -> None:
    context = cairo.Context(window)
    context.set_source_rgb(0.2, 0.2, 0.2)
    context.paint()
    context.save()
    context.translate(20, 20)
    context.scale(zoom, zoom)
    context.set_source(picture)
    context.paint()
    context.restore()
    context.set_source_rgb(1, 1, 1)
    context.move_to(20, 14)
    context.show_text(f"{zoom:.0%}")


def main(filter_name: str, source: str, last_frame: str) -> None:
    picture = cairo.SurfacePattern(cairo.ImageSurface.create_from_png(source))
    picture.set_filter(getattr(cairo.Filter, filter_name.upper()))
    window = cairo.ImageSurface(cairo.Format.RGB24, WIDTH, HEIGHT)
    for frame in range(FRAMES[filter_name]):
        draw_frame(window, picture, 0.2 + 0.2 * frame / FRAMES[filter_name])
    window.write_to_png(last_frame)


if __name__ == "__main__":
    main(*sys.argv[1:])
