#include "core/run/in_place.hpp"

#include <deque>

#include "core/engine/images/in_place_image.hpp"
#include "core/engine/pipeline.hpp"

namespace extb {

void writeInPlace(TileJobs& jobs, const AxisRecipe& vertical, const Plane& pixels, Span columns, Index batch,
                  const BuildStripe& build) {
    Scratch& scratch = jobs.context().scratch;
    const SharedRows shared(scratch, vertical, pixels, columns, jobs.tiles());
    std::deque<InPlaceImage> images;
    std::vector<StagePtr> stages;
    jobs.prepare([&](Region stripe) {
        stages.push_back(build(
            stripe, images.emplace_back(scratch, vertical.reach() + batch, pixels, stripe.rows, shared)));
    });
    shared.copy();
    jobs.run([&](std::size_t i) {
        const Span rows = jobs.tiles()[i].rows;
        stages[i]->allow(rows.end);
        for (Index y = rows.begin; y < rows.end; y += batch) {
            const Span some = rows.piece(y, batch);
            images[i].keep(some);
            writeRows(*stages[i], some, pixels);
        }
    });
}

}  // namespace extb
