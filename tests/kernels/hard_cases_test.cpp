// One small input for each way in which published neighbour searches have failed. The random scenes meet
// these only by chance, and never at this size.
#include <cmath>

#include "tests/kernels/audit.hpp"

namespace drumbench::testing {
namespace {

template <int Dim>
Box<Dim> cube_at(double min, double edge) {
  Box<Dim> box;
  box.min.fill(min);
  box.max.fill(min + edge);
  return box;
}

/// Unit boxes that drift a little over six frames, with `change(boxes, frame)` applied to each frame.
template <int Dim, class Change>
Frames<Dim> crowd_with(const Change& change) {
  Frames<Dim> frames = make_scene<Dim>({.count = 60}, 6);
  for (int frame = 0; frame < std::ssize(frames); ++frame) change(frames[frame], frame);
  return frames;
}

class HardCases : public ::testing::TestWithParam<std::string> {
 protected:
  /// `make` takes the dimension as a std::integral_constant. Only the paper's kernels may decline.
  template <class Make>
  static void expect_exact(const Make& make) {
    expect_exact_on(make(std::integral_constant<int, 1>()));
    expect_exact_on(make(std::integral_constant<int, 2>()));
    expect_exact_on(make(std::integral_constant<int, 3>()));
  }

 private:
  template <int Dim>
  static void expect_exact_on(const Frames<Dim>& frames) {
    try {
      EXPECT_EQ(first_fault(GetParam(), frames), "") << Dim << "D";
    } catch (const detail::Declined& declined) {
      EXPECT_TRUE(GetParam().starts_with("paper-")) << declined.what();
    }
  }
};

INSTANTIATE_TEST_SUITE_P(Kernels, HardCases, ::testing::ValuesIn(detail::study_catalog().names), test_name);

TEST_P(HardCases, TwoBoxesMeetOnAllAxesAtOnceTouchAndPart) {
  expect_exact([]<int Dim>(std::integral_constant<int, Dim>) {
    Frames<Dim> frames;
    for (const double at : {2.0, 1.0, 0.5, 1.0, std::nextafter(1.0, 2.0), 0.5, 2.0, -1.0, -1.25, 0.0, 2.0}) {
      frames.push_back({cube_at<Dim>(0, 1), cube_at<Dim>(at, 1)});
    }
    return frames;
  });
}

TEST_P(HardCases, BoxesOfMixedSizesGrow) {
  expect_exact([]<int Dim>(std::integral_constant<int, Dim>) {
    return crowd_with<Dim>([](auto& boxes, int frame) {
      for (std::size_t slot = 0; slot < boxes.size(); slot += 7) {
        for (int axis = 0; axis < Dim; ++axis) {
          const double growth = 0.01 * static_cast<double>(slot) * std::exp2(frame);
          boxes[slot].min[axis] -= growth;
          boxes[slot].max[axis] += growth;
        }
      }
    });
  });
}

TEST_P(HardCases, BoxesOfNoWidthLieOnTheLinesThatSplitCells) {
  expect_exact([]<int Dim>(std::integral_constant<int, Dim>) {
    Frames<Dim> frames(4);
    for (int frame = 0; frame < 4; ++frame) {
      // Between the corners 0 and 16, every whole number is a border of some cell.
      frames[frame] = {cube_at<Dim>(0, 1), cube_at<Dim>(15, 1)};
      for (int line = 1; line < 16; ++line) {
        Box<Dim> flat = cube_at<Dim>(line, 1);
        flat.max[frame % Dim] = line;
        frames[frame].push_back(flat);
        frames[frame].push_back(cube_at<Dim>((line + frame) % 16, 0));
      }
    }
    return frames;
  });
}

TEST_P(HardCases, AllBoxesOfADenseClumpOverlap) {
  expect_exact([]<int Dim>(std::integral_constant<int, Dim>) {
    // They gather in one step, so that buffers sized for the first are too small.
    Frames<Dim> frames(3);
    for (int box = 0; box < 150; ++box) {
      frames[0].push_back(cube_at<Dim>(2.0 * box, 1));
      frames[1].push_back(cube_at<Dim>(box / 256.0, 1));
    }
    frames[2] = frames[0];
    return frames;
  });
}

TEST_P(HardCases, ManyBoxesHaveTheSameCentre) {
  for (const int from_frame : {0, 2}) {
    expect_exact([&]<int Dim>(std::integral_constant<int, Dim>) {
      return crowd_with<Dim>([&](auto& boxes, int frame) {
        if (frame < from_frame || frame == 5) return;
        for (int slot = 0; slot < 20; ++slot) boxes[slot] = cube_at<Dim>(2 - slot / 32.0, slot / 16.0);
      });
    });
  }
}

TEST_P(HardCases, AnOutlierFliesFarAwayAndReturns) {
  expect_exact([]<int Dim>(std::integral_constant<int, Dim>) {
    return crowd_with<Dim>([](auto& boxes, int frame) {
      constexpr std::array kPlaces{1.0, 1e6, 1e18, -1e300, 1e300, 1.0};
      boxes[7] = boxes[8] = cube_at<Dim>(kPlaces[frame], 1);
    });
  });
}

TEST_P(HardCases, OneBoxFillsHalfOfSpace) {
  expect_exact([]<int Dim>(std::integral_constant<int, Dim>) {
    return crowd_with<Dim>([](auto& boxes, int frame) {
      boxes[0] = cube_at<Dim>(-1e300, 2e300);
      boxes[0].max[Dim - 1] = frame;
    });
  });
}

TEST_P(HardCases, EachBoxOfAChainIsHalfAsLargeAsTheLast) {
  expect_exact([]<int Dim>(std::integral_constant<int, Dim>) {
    Frames<Dim> frames(3);
    for (int frame = 0; frame < 3; ++frame) {
      for (int link = 0; link < 600; ++link) {
        const double size = std::ldexp(1.0, -link);
        frames[frame].push_back(cube_at<Dim>(size, frame == 1 ? 0.75 * size : size));
      }
    }
    return frames;
  });
}

TEST_P(HardCases, BoxesComeAndGoWhileTheyOverlap) {
  expect_exact([]<int Dim>(std::integral_constant<int, Dim>) {
    return crowd_with<Dim>([](auto& boxes, int frame) {
      for (int slot = frame; frame > 0 && slot < 60; slot += 3) boxes[slot] = Box<Dim>::vacant();
      if (frame == 2) boxes.resize(25);
      if (frame == 4) boxes.clear();
    });
  });
}

}  // namespace
}  // namespace drumbench::testing
