#include "datasets/files/modules/exr.h"

#include <ImfChannelList.h>
#include <ImfFrameBuffer.h>
#include <ImfHeader.h>
#include <ImfIO.h>
#include <ImfOutputFile.h>
#include <ImfStandardAttributes.h>

#include <algorithm>
#include <cmath>
#include <new>
#include <vector>

using Imath::Box2i;
using Imath::V2i;

namespace
{
class Output : public Imf::OStream
{
  public:
    explicit Output(byte_file *bytes) : OStream("the output"), file(bytes)
    {
    }
    void write(const char bytes[], int size) override
    {
        if (byte_file_write(file, bytes, size) != size_t(size))
            throw std::bad_alloc();
    }
    uint64_t tellp() override
    {
        return file->position;
    }
    void seekp(uint64_t position) override
    {
        file->position = position;
    }

  private:
    byte_file *file;
};
} // namespace

static bool fits_half(const warp_image *image, const file_layout *layout, std::vector<float> &row)
{
    for (int y = 0; y < image->height; y++) {
        samples_pack_floats(image, y, layout, row.data());
        for (float value : row)
            if (std::isfinite(value) && std::fabs(value) > HALF_MAX)
                return false;
    }
    return true;
}

static void describe_meaning(Imf::Header &header, const picture *source, file_layout *layout)
{
    const picture_density *density = &source->density;
    layout->density = density->x > 0;
    if (layout->density)
        header.pixelAspectRatio() = float(density->y / density->x);
    if (density->per_inch)
        Imf::addXDensity(header, float(density->x));
    const int32_t *xy = source->colour.chromaticities;
    auto point = [xy](int i) { return Imath::V2f(float(xy[i] / 1e5), float(xy[i + 1] / 1e5)); };
    layout->chromaticities = xy[1] != 0;
    if (layout->chromaticities)
        Imf::addChromaticities(header, {point(2), point(4), point(6), point(0)});
}

void exr_write(byte_file *file, const picture *source, file_layout *layout)
{
    const warp_image *image = &source->image;
    const picture_margins &over = source->overscan;
    int channels = samples_channels(layout);
    std::vector<float> floats(size_t(image->width) * channels);
    /* A half holds every 8-bit value apart. */
    bool halve = (source->half || source->depth == 8) && fits_half(image, layout, floats);
    std::vector<half> halves(halve ? floats.size() : 0);

    V2i origin(source->origin_x, source->origin_y), corner = origin - V2i(over.left, over.top);
    V2i last = corner + V2i(image->width - 1, image->height - 1);
    Imf::Header header(Box2i(origin, last - V2i(over.right, over.bottom)), Box2i(corner, last));
    describe_meaning(header, source, layout);
    Imf::FrameBuffer buffer;
    Imf::PixelType type = halve ? Imf::HALF : Imf::FLOAT;
    size_t size = halve ? sizeof(half) : sizeof(float);
    char *row = static_cast<char *>(halve ? static_cast<void *>(halves.data()) : floats.data());
    for (int c = 0; c < channels; c++) {
        const char name[] = {(layout->grey ? "YA" : "RGBA")[c], '\0'};
        header.channels().insert(name, Imf::Channel(type));
        /* With a stride of 0, every row comes from the one buffer. */
        Imf::Slice slice = Imf::Slice::Make(type, row + c * size, V2i(corner.x, 0), image->width, 1,
                                            channels * size);
        slice.yStride = 0;
        buffer.insert(name, slice);
    }
    Output stream(file);
    Imf::OutputFile output(stream, header);
    output.setFrameBuffer(buffer);
    for (int y = 0; y < image->height; y++) {
        samples_pack_floats(image, y, layout, floats.data());
        std::copy_n(floats.begin(), halves.size(), halves.begin());
        output.writePixels(1);
    }
}
