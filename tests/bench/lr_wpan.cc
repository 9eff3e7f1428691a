// Sends frames through ns-3's IEEE 802.15.4 physical layer, with no MAC.
// Input: the number of nodes; x and y of each, in metres; then "SECONDS NODE" for each frame.
// Output: "FRAME NODE" for each frame that a node received. Both count from 0.
#include <cstring>
#include <iostream>
#include <ns3/constant-position-mobility-model.h>
#include <ns3/lr-wpan-error-model.h>
#include <ns3/lr-wpan-phy.h>
#include <ns3/packet.h>
#include <ns3/propagation-loss-model.h>
#include <ns3/simulator.h>
#include <ns3/single-model-spectrum-channel.h>
#include <vector>

using namespace ns3;

// With 6 bytes of preamble and header, a frame takes 352 us.
constexpr uint32_t PAYLOAD_BYTES = 5;

static void Send(Ptr<LrWpanPhy> radio, uint32_t frame)
{
    uint8_t payload[PAYLOAD_BYTES] = {};
    std::memcpy(payload, &frame, sizeof frame);
    // From off, the radio sends at once; from listening, it would first turn around.
    radio->PlmeSetTRXStateRequest(IEEE_802_15_4_PHY_FORCE_TRX_OFF);
    radio->PlmeSetTRXStateRequest(IEEE_802_15_4_PHY_TX_ON);
    radio->PdDataRequest(PAYLOAD_BYTES, Create<Packet>(payload, PAYLOAD_BYTES));
}

static void Listen(Ptr<LrWpanPhy> radio)
{
    radio->PlmeSetTRXStateRequest(IEEE_802_15_4_PHY_RX_ON);
}

static void OnSent(Ptr<LrWpanPhy> radio, LrWpanPhyEnumeration status)
{
    NS_ABORT_MSG_IF(status != IEEE_802_15_4_PHY_SUCCESS, "a frame was not sent");
    Simulator::ScheduleNow(Listen, radio);
}

static void OnReceived(uint32_t node, uint32_t, Ptr<Packet> packet, uint8_t)
{
    uint32_t frame = 0;
    packet->CopyData(reinterpret_cast<uint8_t *>(&frame), sizeof frame);
    std::cout << frame << ' ' << node << '\n';
}

int main()
{
    auto loss = CreateObject<LogDistancePropagationLossModel>();
    loss->SetPathLossExponent(3);
    loss->SetReference(1, 40.05);
    auto channel = CreateObject<SingleModelSpectrumChannel>();
    channel->AddPropagationLossModel(loss);

    uint32_t nodes = 0;
    std::cin >> nodes;
    std::vector<Ptr<LrWpanPhy>> radios;
    for (uint32_t node = 0; node < nodes; node++) {
        Vector position;
        std::cin >> position.x >> position.y;
        auto place = CreateObject<ConstantPositionMobilityModel>();
        place->SetPosition(position);
        auto radio = CreateObject<LrWpanPhy>();
        radio->SetMobility(place);
        radio->SetErrorModel(CreateObject<LrWpanErrorModel>());
        radio->SetChannel(channel);
        radio->SetPdDataConfirmCallback(MakeBoundCallback(OnSent, radio));
        radio->SetPdDataIndicationCallback(MakeBoundCallback(OnReceived, node));
        channel->AddRx(radio);
        Listen(radio);
        radios.push_back(radio);
    }

    double seconds = 0;
    for (uint32_t frame = 0, node = 0; std::cin >> seconds >> node; frame++) {
        Simulator::Schedule(Seconds(seconds), Send, radios.at(node), frame);
    }
    Simulator::Run();
    Simulator::Destroy();
}
