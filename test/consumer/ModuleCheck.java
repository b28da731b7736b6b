// Uses org.opencv.extbinomial from an OpenCV that was built with modules/ as its extra modules.
import org.opencv.core.Core;
import org.opencv.core.CvException;
import org.opencv.core.CvType;
import org.opencv.core.Mat;
import org.opencv.core.Point;
import org.opencv.core.Scalar;
import org.opencv.core.Size;
import org.opencv.extbinomial.ExtBinomialFilter;
import org.opencv.extbinomial.Extbinomial;
import org.opencv.imgproc.Imgproc;

public class ModuleCheck {
    static void checkNear(String what, Mat actual, Mat expected, double tolerance) {
        double error = Core.norm(actual, expected, Core.NORM_INF);
        if (!(error <= tolerance)) throw new AssertionError(what + " is off by " + error);
    }

    public static void main(String[] arguments) {
        System.loadLibrary(Core.NATIVE_LIBRARY_NAME);
        Mat image = Mat.zeros(200, 300, CvType.CV_8UC3);
        Imgproc.circle(image, new Point(150, 100), 60, new Scalar(40, 120, 255), Imgproc.FILLED);
        Mat taps = Imgproc.getGaussianKernel(61, 10);
        Mat exact = new Mat();
        Imgproc.sepFilter2D(image, exact, CvType.CV_64F, taps, taps);
        Mat rounded = new Mat();
        exact.convertTo(rounded, CvType.CV_8U);

        Mat result = new Mat();
        Extbinomial.GaussianBlur(image, result, new Size(), 10);
        checkNear("GaussianBlur", result, rounded, 1);

        result = new Mat();
        Extbinomial.sepFilter2D(image, result, CvType.CV_64F, taps, taps);
        checkNear("sepFilter2D", result, exact, 1e-10);

        result = new Mat();
        ExtBinomialFilter filter = ExtBinomialFilter.create(10);
        filter.apply(image, result);
        checkNear("A filter", result, rounded, 1);

        try {
            Extbinomial.sepFilter2D(image, result, -1, new Mat(), taps);
            throw new AssertionError("An empty kernel was taken");
        } catch (CvException refusal) {
            if (!refusal.getMessage().contains("kernelX is empty")) throw refusal;
        }
        System.out.println("org.opencv.extbinomial works in OpenCV " + Core.VERSION + ", with " + Extbinomial.getBackend());
    }
}
