"""Statistics of the two surveys that the trip generators follow. `tools/fit_sample_trips.py` writes this file.

NHTS is the US National Household Travel Survey of 2022 (Federal Highway Administration), of which only the only cars of
urban homes are taken. EDGT is the survey of Loire-Atlantique in 2015 (the Département and its partners, Licence
Ouverte).
"""

from peerwatt.data.sample.driving_days import Habits, KindOfDay

NHTS = Habits(
    idle_share=(0.388, 0.443),
    work_share=(0.189, 0.044),
    work_first_share=0.55,
    trip_min=[5, 10, 20, 30, 75],
    work_day=KindOfDay(
        trips=[0.571, 0.155, 0.123, 0.057, 0.058, 0.019, 0.007, 0.008, 0.001],
        km=[0.6, 2.5, 6.7, 14.6, 31.4, 53.0, 80.7, 124.5, 159.4, 235.4, 382.2],
        leave_min=[270, 300, 368, 411, 465, 541, 720, 780, 1020, 1150, 1240],
        back_min=[434, 540, 940, 1010, 1080, 1185, 1360, 1425, 1480, 1582, 1630],
        correlations=[0.28, 0.05, 0.36, -0.18, 0.2, 0.38],
        home_share=0.35,
        stop_min=[110, 495, 17],
    ),
    other_day=KindOfDay(
        trips=[0.564, 0.19, 0.135, 0.05, 0.035, 0.012, 0.008, 0.003, 0.001, 0.001, 0.001],
        km=[0.0, 1.3, 4.0, 8.4, 19.6, 40.3, 78.6, 122.0, 212.2, 629.5, 1130.1],
        leave_min=[270, 360, 460, 555, 690, 870, 1050, 1140, 1200, 1290, 1320],
        back_min=[419, 460, 640, 780, 940, 1120, 1260, 1325, 1410, 1530, 1630],
        correlations=[0.34, -0.2, 0.24, -0.16, 0.24, 0.55],
        home_share=0.33,
        stop_min=[185, 0, 35],
    ),
)
EDGT = Habits(
    idle_share=(0.0, 0.0),
    work_share=(0.513, 0.0),
    work_first_share=0.683,
    trip_min=[5, 10, 15, 30, 75],
    work_day=KindOfDay(
        trips=[0.271, 0.131, 0.232, 0.126, 0.105, 0.053, 0.036, 0.019, 0.012, 0.008, 0.007],
        km=[0.8, 4.0, 11.8, 23.4, 41.1, 69.1, 114.0, 158.9, 242.0, 395.9, 658.2],
        leave_min=[240, 270, 380, 430, 465, 510, 565, 705, 840, 1140, 1260],
        back_min=[440, 735, 970, 1050, 1120, 1192, 1300, 1382, 1455, 1555, 1665],
        correlations=[0.26, 0.02, 0.31, -0.17, 0.25, 0.27],
        home_share=0.36,
        stop_min=[70, 255, 10],
    ),
    other_day=KindOfDay(
        trips=[0.421, 0.138, 0.171, 0.083, 0.073, 0.032, 0.03, 0.019, 0.012, 0.008, 0.013],
        km=[0.5, 1.3, 3.3, 7.5, 18.2, 40.2, 71.4, 101.0, 165.8, 342.9, 730.7],
        leave_min=[300, 435, 490, 540, 630, 870, 1020, 1110, 1190, 1290, 1440],
        back_min=[420, 550, 675, 840, 1030, 1140, 1270, 1355, 1430, 1547, 1600],
        correlations=[0.38, -0.39, 0.3, -0.21, 0.34, 0.35],
        home_share=0.55,
        stop_min=[135, 0, 30],
    ),
)
EDGT_ZONE_VARIATION = 0.95
"""The coefficient of variation of the trips that end in a zone."""

NHTS_DAYS = {
    "cars that move (%)": 59.63,
    "trips a day": 2.87,
    "mean distance (km a day)": 40.11,
    "median distance (km a day)": 22.08,
    "driven over 100 km (%)": 6.81,
    "driving time (minutes a day)": 59.4,
    "driven to work (%)": 24.63,
    "median first departure (h)": 10.5,
    "median last arrival (h)": 16.67,
    "away from home at noon (%)": 48.73,
    "ending the day at home (%)": 90.0,
}
EDGT_DAYS = {
    "cars that move (%)": 100.0,
    "trips a day": 4.02,
    "mean distance (km a day)": 45.42,
    "median distance (km a day)": 30.02,
    "driven over 100 km (%)": 9.04,
    "driving time (minutes a day)": 68.66,
    "driven to work (%)": 51.26,
    "median first departure (h)": 8.58,
    "median last arrival (h)": 18.1,
    "away from home at noon (%)": 63.23,
    "ending the day at home (%)": 95.57,
}
