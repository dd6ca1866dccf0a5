#include "metrics/probe.h"

#include "algorithms/core/image.h"
#include "algorithms/core/rgba.h"

#include <math.h>

/* Room for a gain and an alias that sum to 1.4 before 8 bits clip them. */
#define AMPLITUDE 0.35

/* The source extends this far beyond what the destination sees, so that edges play no part. */
#define MARGIN 16

/* Rounding must not decide on which side of 0.5 a frequency falls. */
#define NYQUIST (0.5 - 1e-9)

warp_status metric_probe_open(wave_probe *probe, const metric_subject *subject,
                              const warp_matrix *matrix, warp_message *message)
{
    warp_matrix m = *matrix;
    double footprint = fmax(fabs(m.A) + fabs(m.C), fabs(m.B) + fabs(m.D));
    int side = 2 * (int)ceil(footprint * PROBE_SIDE / 2 + fmax(footprint, 1) * MARGIN);
    m.X = (side - (m.A + m.C) * PROBE_SIDE) / 2;
    m.Y = (side - (m.B + m.D) * PROBE_SIDE) / 2;
    *probe = (wave_probe){.matrix = m};
    for (int i = 0; i < PROBE_SIDE; i++)
        probe->window[i] = (1 - cos(2 * M_PI * (i + 0.5) / PROBE_SIDE)) / PROBE_SIDE;
    warp_request request = {.interface_version = WARP_INTERFACE_VERSION,
                            .matrix = m,
                            .source_width = side,
                            .source_height = side,
                            .width = PROBE_SIDE,
                            .height = PROBE_SIDE,
                            .format = subject->format,
                            .filter = subject->filter,
                            .variant = subject->variant};
    warp_status status = warp_plan_create(subject->algorithm, &request, &probe->plan, message);
    if (status == WARP_OK)
        status = warp_image_allocate(&probe->source, side, side, subject->format, message);
    if (status == WARP_OK)
        status =
            warp_image_allocate(&probe->result, PROBE_SIDE, PROBE_SIDE, subject->format, message);
    return status;
}

void metric_probe_close(wave_probe *probe)
{
    warp_plan_destroy(probe->plan);
    warp_image_free(&probe->source);
    warp_image_free(&probe->result);
}

static double complex phase(double cycles)
{
    return cexp(2 * M_PI * I * cycles);
}

static void draw_wave(const warp_image *image, double fu, double fv)
{
    double complex step = phase(fu);
    for (int y = 0; y < image->height; y++) {
        double complex z = AMPLITUDE * phase(fv * y);
        for (int x = 0; x < image->width; x++) {
            warp_pixel_store(image, x, y, (const double[]){0.5 + creal(z), 0.5 + cimag(z), 0.5, 1});
            z *= step;
        }
    }
}

static void read_result(wave_probe *probe)
{
    warp_format format = probe->result.format;
    for (int y = 0; y < PROBE_SIDE; y++) {
        for (int x = 0; x < PROBE_SIDE; x++) {
            warp_rgba pixel =
                warp_rgba_scaled(warp_rgba_unit(format),
                                 warp_rgba_raw(warp_pixel_at(&probe->result, 0, y), format, x));
            probe->residue[y][x] =
                (pixel.rg[0] - 0.5) / AMPLITUDE + (pixel.rg[1] - 0.5) / AMPLITUDE * I;
        }
    }
}

static double complex amplitude_at(const wave_probe *probe, double fx, double fy)
{
    double complex across[PROBE_SIDE], sum = 0;
    for (int x = 0; x < PROBE_SIDE; x++)
        across[x] = probe->window[x] * phase(-fx * x);
    for (int y = 0; y < PROBE_SIDE; y++) {
        double complex row = 0;
        for (int x = 0; x < PROBE_SIDE; x++)
            row += across[x] * probe->residue[y][x];
        sum += probe->window[y] * phase(-fy * y) * row;
    }
    return sum;
}

/* Returns the root mean square of what is left. */
static double take_out(wave_probe *probe, double complex amplitude, double fx, double fy)
{
    double complex step = phase(fx);
    double power = 0;
    for (int y = 0; y < PROBE_SIDE; y++) {
        double complex wave = amplitude * phase(fy * y);
        for (int x = 0; x < PROBE_SIDE; x++) {
            double complex left = probe->residue[y][x] -= wave;
            power += probe->window[y] * probe->window[x] *
                     (creal(left) * creal(left) + cimag(left) * cimag(left));
            wave *= step;
        }
    }
    return sqrt(power);
}

warp_status metric_probe_send(wave_probe *probe, double fx, double fy, metric_response *response,
                              warp_message *message)
{
    const warp_matrix *m = &probe->matrix;
    double determinant = m->A * m->D - m->B * m->C;
    double fu = (m->D * fx - m->B * fy) / determinant, fv = (m->A * fy - m->C * fx) / determinant;
    *response = (metric_response){fx, fy, NAN, NAN, NAN};
    if (fabs(fu) > NYQUIST || fabs(fv) > NYQUIST)
        return WARP_OK;
    draw_wave(&probe->source, fu, fv);
    warp_status status = warp_run(probe->plan, &probe->source, &probe->result, 1, message);
    if (status != WARP_OK)
        return status;
    read_result(probe);
    bool fits = fabs(fx) < NYQUIST && fabs(fy) < NYQUIST;
    double complex amplitude = fits ? amplitude_at(probe, fx, fy) : 0;
    *response =
        (metric_response){fx, fy, fits, cabs(amplitude), take_out(probe, amplitude, fx, fy)};
    return WARP_OK;
}
