#include "datasets/files/modules/exr.h"

#include <IexBaseExc.h>
#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfInputFile.h>
#include <ImfPartType.h>
#include <ImfRgbaFile.h>
#include <ImfStandardAttributes.h>
#include <ImfVersion.h>

#include <algorithm>
#include <cstring>
#include <string>
#include <vector>

using Imath::Box2i;

namespace
{
class Input : public Imf::IStream
{
  public:
    explicit Input(byte_file *bytes) : IStream("the input"), file(bytes)
    {
        file->position = 0;
    }
    bool read(char bytes[], int size) override
    {
        if (size < 0 || byte_file_read(file, bytes, size) != size_t(size))
            throw Iex::InputExc("the file is truncated");
        return file->position < file->size;
    }
    uint64_t tellg() override
    {
        return file->position;
    }
    void seekg(uint64_t position) override
    {
        file->position = position;
    }

  private:
    byte_file *file;
};

/* The names of those that we read, in the order of a pixel. Empty: none. */
struct Channels {
    std::string names[4];
    bool luminance_chroma = false;
};
} // namespace

static int64_t span(int min, int max)
{
    return int64_t(max) - min + 1;
}

/* A file whose colours are all in layers, as Blender writes them, gives its first such layer. */
static std::string find_layer(const Imf::ChannelList &list)
{
    if (list.findChannel("R") || list.findChannel("G") || list.findChannel("B") ||
        list.findChannel("Y"))
        return "";
    std::set<std::string> layers;
    list.layers(layers);
    std::string found;
    for (const std::string &layer : layers)
        if (list.findChannel(layer + ".R") && (found.empty() || layer.ends_with("Combined")))
            found = layer + ".";
    return found;
}

static Channels choose_channels(const Imf::ChannelList &list, picture *result)
{
    Channels chosen;
    std::string layer = find_layer(list);
    for (int c = 0; c < 4; c++)
        if (list.findChannel(layer + "RGBA"[c]))
            chosen.names[c] = layer + "RGBA"[c];
    if ((chosen.names[0] + chosen.names[1] + chosen.names[2]).empty()) {
        auto second = list.begin();
        if (list.findChannel("Y"))
            chosen.names[0] = std::string("Y");
        else if (second != list.end() && ++second == list.end()) /* depth, say, or a matte */
            chosen = Channels{{list.begin().name()}};
        chosen.luminance_chroma = list.findChannel("Y") && list.findChannel("RY");
        result->grey = !chosen.luminance_chroma;
    }
    result->has_alpha = !chosen.names[3].empty();
    return chosen;
}

static void note_channels(const Imf::ChannelList &list, const Channels &chosen, picture *result)
{
    std::string others;
    result->half = true;
    for (auto each = list.begin(); each != list.end(); ++each) {
        std::string name = each.name();
        if (std::count(chosen.names, chosen.names + 4, name))
            result->half &= each.channel().type == Imf::HALF;
        else if (!chosen.luminance_chroma || (name != "RY" && name != "BY"))
            others += (others.empty() ? "" : ", ") + name;
    }
    if (chosen.names[0].size() > 1 || (result->grey && chosen.names[0] != "Y"))
        add_warning(&result->warning, "channel %.60s is read as %s", chosen.names[0].c_str(),
                    result->grey ? "Y" : "R, and its layer as the picture");
    if (!others.empty())
        add_warning(&result->warning, "other channels are left out: %.100s%s", others.c_str(),
                    others.size() > 100 ? "..." : "");
}

static void read_description(const Imf::Header &header, picture *result)
{
    result->depth = 32;
    result->colour.gamma = 100000;
    if (Imf::hasChromaticities(header)) {
        const Imf::Chromaticities &c = Imf::chromaticities(header);
        const float xy[] = {c.white.x, c.white.y, c.red.x,  c.red.y,
                            c.green.x, c.green.y, c.blue.x, c.blue.y};
        keep_chromaticities(result, xy);
    }
    double across = Imf::hasXDensity(header) ? Imf::xDensity(header) : 1;
    keep_density(result, across, across * header.pixelAspectRatio(), Imf::hasXDensity(header));
    for (const char *name :
         {"whiteLuminance", "adoptedNeutral", "renderingTransform", "lookModTransform",
          "colorInteropID", "oiio:ColorSpace", "envmap", "multiView", "Orientation"})
        if (header.find(name) != header.end())
            add_warning(&result->warning, "the attribute %s is not carried", name);
}

/* The image covers both windows. */
static warp_status allocate(const Imf::Header &header, picture *result, warp_message *message)
{
    Box2i display = header.displayWindow(), both = display;
    both.extendBy(header.dataWindow());
    warp_status status = samples_allocate(result, span(both.min.x, both.max.x),
                                          span(both.min.y, both.max.y), 32, message);
    if (status != WARP_OK)
        return status;
    result->origin_x = display.min.x;
    result->origin_y = display.min.y;
    result->overscan = {display.min.x - both.min.x, display.min.y - both.min.y,
                        both.max.x - display.max.x, both.max.y - display.max.y};
    return WARP_OK;
}

static void read_channels(Imf::InputFile &input, const Channels &chosen, const warp_image *data)
{
    const Box2i &window = input.header().dataWindow();
    Imf::FrameBuffer buffer;
    for (int c = 0; c < 4; c++)
        if (!chosen.names[c].empty())
            buffer.insert(chosen.names[c],
                          Imf::Slice::Make(Imf::FLOAT, static_cast<float *>(data->pixels) + c,
                                           window, 4 * sizeof(float), data->stride));
    input.setFrameBuffer(buffer);
    input.readPixels(window.min.y, window.max.y);
}

/* Only this interface, which gives halves, rebuilds RGB from subsampled chroma. */
static void read_luminance_chroma(byte_file *file, const warp_image *data)
{
    Input stream(file);
    Imf::RgbaInputFile input(stream);
    const Box2i &window = input.dataWindow();
    std::vector<Imf::Rgba> row(data->width);
    input.setFrameBuffer(Imf::ComputeBasePointer(row.data(), {window.min.x, 0}, 0), 1, 0);
    for (int y = 0; y < data->height; y++) {
        input.readPixels(window.min.y + y);
        for (int x = 0; x < data->width; x++) {
            const double rgba[] = {row[x].r, row[x].g, row[x].b, row[x].a};
            warp_pixel_store(data, x, y, rgba);
        }
    }
}

static void fill_absent_channels(const picture *result)
{
    for (int y = 0; y < result->image.height; y++) {
        float *pixel = static_cast<float *>(warp_pixel_at(&result->image, 0, y));
        for (int x = 0; x < result->image.width; x++, pixel += 4) {
            if (result->grey)
                pixel[1] = pixel[2] = pixel[0];
            if (!result->has_alpha)
                pixel[3] = 1;
        }
    }
}

/* Opening a file allocates by its header, so the header is read alone and checked first. */
static warp_status read_header(byte_file *file, picture *result, warp_message *message)
{
    Input stream(file);
    unsigned char start[8];
    stream.read(reinterpret_cast<char *>(start), sizeof start);
    int version = start[4] | start[5] << 8 | start[6] << 16;
    Imf::Header header;
    header.readFrom(stream, version);
    if (header.hasType() && Imf::isDeepData(header.type()))
        return warp_fail(message, WARP_UNSUPPORTED, "it is a deep OpenEXR file; flatten it first");
    header.sanityCheck(Imf::isTiled(version), Imf::isMultiPart(version));
    if (Imf::isMultiPart(version))
        add_warning(&result->warning, "only the first part is read");
    read_description(header, result);
    warp_status status = allocate(header, result, message);
    /* The library decodes every channel of a tile, or of up to 256 rows, at once. */
    double block = result->image.width * std::min(256.0, double(result->image.height)), bytes = 0;
    if (header.hasTileDescription())
        block = double(header.tileDescription().xSize) * header.tileDescription().ySize;
    for (auto each = header.channels().begin(); each != header.channels().end(); ++each)
        bytes += block * sizeof(float);
    bytes += double(result->image.stride) * result->image.height;
    return status == WARP_OK ? memory_check(bytes, message) : status;
}

warp_status exr_read(byte_file *file, picture *result, warp_message *message)
{
    warp_status status = read_header(file, result, message);
    if (status != WARP_OK)
        return status;
    Input stream(file);
    Imf::InputFile input(stream);
    Channels chosen = choose_channels(input.header().channels(), result);
    if (result->grey && chosen.names[0].empty())
        return warp_fail(message, WARP_UNSUPPORTED, "the OpenEXR file has no channel R, G, B or Y");
    note_channels(input.header().channels(), chosen, result);
    const Box2i &window = input.header().dataWindow();
    warp_image data = warp_image_part(
        &result->image, window.min.x - result->origin_x + result->overscan.left,
        window.min.y - result->origin_y + result->overscan.top,
        int(span(window.min.x, window.max.x)), int(span(window.min.y, window.max.y)));
    if (chosen.luminance_chroma)
        read_luminance_chroma(file, &data);
    else
        read_channels(input, chosen, &data);
    fill_absent_channels(result);
    return WARP_OK;
}
