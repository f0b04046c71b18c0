// Logs an MPU-6050 or MPU-9250, flex sensors and an encoder for Sensorbench, at 115200 baud.
// The line "drive PWM MILLISECONDS" steps the motor, and then lets it coast.
#include <Wire.h>

const uint32_t PERIOD_US = 10000;
const uint8_t FLEX_PINS[] = {A0, A1};
const float ADC_VOLTS = 5.0;
const uint8_t ENCODER_PIN = 2;
const float PULSES_PER_TURN = 20;
const uint8_t MOTOR_PIN = 9;
const long LONGEST_DRIVE_MS = 30000;

const uint8_t MPU_ADDRESS = 0x68;
const uint8_t MPU_6050_ID = 0x68;
enum Register : uint8_t {
  LOW_PASS = 0x1A,
  GYRO_RANGE = 0x1B,
  ACCEL_RANGE = 0x1C,
  ACCEL_LOW_PASS = 0x1D,
  SAMPLES = 0x3B,
  POWER = 0x6B,
  WHO_AM_I = 0x75,
};
// At ±2 g and ±250 deg/s.
const float COUNTS_PER_G = 16384;
const float COUNTS_PER_DEG_S = 131;

// Ends each line with "*" and the exclusive or of its bytes, in hexadecimal.
class CheckedLine : public Print {
 public:
  size_t write(uint8_t character) override {
    checksum ^= character;
    return Serial.write(character);
  }

  void cell(float value, uint8_t decimals) {
    print(',');
    if (!isnan(value)) print(value, decimals);
  }

  void end() {
    Serial.print(checksum < 16 ? F("*0") : F("*"));
    Serial.println(checksum, HEX);
    checksum = 0;
  }

 private:
  uint8_t checksum = 0;
};

CheckedLine line;
bool hasImu, is6050;
uint32_t dueUs, driveStartMs, driveMs;
uint16_t sequence;
uint8_t pwm, askedPwm;
volatile uint16_t pulses;

void countPulse() { pulses++; }

void writeRegister(Register address, uint8_t value) {
  Wire.beginTransmission(MPU_ADDRESS);
  Wire.write(address);
  Wire.write(value);
  Wire.endTransmission();
}

bool request(Register address, uint8_t count) {
  Wire.beginTransmission(MPU_ADDRESS);
  Wire.write(address);
  return Wire.endTransmission(false) == 0 && Wire.requestFrom(MPU_ADDRESS, count) == count;
}

void startImu() {
  hasImu = request(WHO_AM_I, 1);
  if (!hasImu) return;
  is6050 = Wire.read() == MPU_6050_ID;
  writeRegister(POWER, 1);  // awake, on the gyroscope's clock
  writeRegister(GYRO_RANGE, 0);
  writeRegister(ACCEL_RANGE, 0);
  // About 42 Hz: a wider band would alias into the 100 Hz samples and overstate the noise.
  writeRegister(LOW_PASS, 3);
  if (!is6050) writeRegister(ACCEL_LOW_PASS, 3);
  delay(100);
}

// Acceleration, temperature and angular rate, in counts. A failed read leaves empty cells.
void readImu(float (&counts)[7]) {
  const bool answered = request(SAMPLES, 14);
  for (float &count : counts) {
    const uint16_t high = Wire.read();
    count = answered ? int16_t(high << 8 | uint8_t(Wire.read())) : NAN;
  }
}

void printImu(const float (&counts)[7]) {
  for (uint8_t i = 0; i < 3; i++) line.cell(counts[i] / COUNTS_PER_G, 5);
  for (uint8_t i = 4; i < 7; i++) line.cell(counts[i] / COUNTS_PER_DEG_S, 3);
  line.cell(is6050 ? counts[3] / 340 + 36.53 : counts[3] / 333.87 + 21, 2);
}

void sample() {
  static uint32_t earlierUs = micros() - PERIOD_US;
  noInterrupts();
  const uint16_t counted = pulses;
  pulses = 0;
  interrupts();
  const uint32_t nowUs = micros();
  // The motor changes only here, so that the logged input is exact.
  if (millis() - driveStartMs >= driveMs) askedPwm = 0;
  if (pwm != askedPwm) analogWrite(MOTOR_PIN, pwm = askedPwm);

  float counts[7];
  if (hasImu) readImu(counts);
  int flex[sizeof FLEX_PINS];
  for (uint8_t i = 0; i < sizeof FLEX_PINS; i++) flex[i] = analogRead(FLEX_PINS[i]);

  line.print(nowUs);
  line.print(',');
  line.print(sequence++);
  if (hasImu) printImu(counts);
  for (int reading : flex) line.cell(reading * ADC_VOLTS / 1024, 3);
  line.cell(pwm, 0);
  line.cell(counted * (TWO_PI / PULSES_PER_TURN) * 1e6 / (nowUs - earlierUs), 2);
  line.end();
  earlierUs = nowUs;
}

void listen() {
  static char command[24];
  static uint8_t length;
  if (!Serial.available()) return;
  const char character = Serial.read();
  if (character != '\n' && character != '\r') {
    if (length < sizeof command) command[length++] = character;
    return;
  }
  long level, milliseconds;
  char extra;
  const bool whole = length < sizeof command;
  command[whole ? length : 0] = '\0';
  if (sscanf(command, "drive %ld %ld %c", &level, &milliseconds, &extra) == 2 && level >= 0 &&
      level <= 255 && milliseconds >= 0 && milliseconds <= LONGEST_DRIVE_MS) {
    askedPwm = level;
    driveMs = milliseconds;
    driveStartMs = millis();
  } else if (length > 0) {
    Serial.println(F("# Send: drive 0..255 0..30000"));
  }
  length = 0;
}

void setup() {
  pinMode(MOTOR_PIN, OUTPUT);
  pinMode(ENCODER_PIN, INPUT_PULLUP);
  Serial.begin(115200);
  while (!Serial) {
  }
  Wire.begin();
  Wire.setClock(400000);
#ifdef ARDUINO_ARCH_AVR
  Wire.setWireTimeout(2000, true);  // a loose wire must not hang the logger
#endif
  startImu();

  Serial.println();  // ends whatever a reset cut short
  if (!hasImu) Serial.println(F("# No IMU answers at 0x68"));
  line.print(F("t (us),seq"));
  if (hasImu) line.print(F(",ax (g),ay (g),az (g),gx (deg/s),gy (deg/s),gz (deg/s),temp (degC)"));
  for (uint8_t i = 0; i < sizeof FLEX_PINS; i++) {
    line.print(F(",flex"));
    line.print(i + 1);
    line.print(F(" (V)"));
  }
  line.print(F(",pwm,speed (rad/s)"));
  line.end();
  Serial.flush();
  attachInterrupt(digitalPinToInterrupt(ENCODER_PIN), countPulse, RISING);
  dueUs = micros();
}

void loop() {
  if (int32_t(micros() - dueUs) < 0) return listen();
  sample();
  dueUs += PERIOD_US;
  // After a stall, the missed samples show as a gap and are not made up in a rush.
  for (; int32_t(micros() - dueUs) > int32_t(PERIOD_US / 2); dueUs += PERIOD_US) sequence++;
}
